tags:
  - { name: Providers, description: "Each credential's state." }
  - { name: Dead letters, description: "What an operator could mend and replay." }
paths:
  /v1/providers:
    get:
      tags: [Providers]
      operationId: listProviders
      summary: Each credential's state
      description: The admin key without `Belfry-App` sees every app's credentials.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
      responses:
        "200":
          description: All of them, on one page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/CredentialState" } }
                  next: { type: "null" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/dead-letters:
    get:
      tags: [Dead letters]
      operationId: listDeadLetters
      summary: List dead letters, newest first
      description: >-
        An original over 8 KiB is left out; fetch that letter by its id. A page ends at about 1 MiB, so
        follow `next` until it is null. The admin key without `Belfry-App` sees
        every app's letters, and those whose app is not known.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/LetterProvider"
        - $ref: "#/components/parameters/LetterReason"
        - $ref: "#/components/parameters/LetterSince"
        - $ref: "#/components/parameters/LetterUntil"
        - $ref: "#/components/parameters/LetterNotification"
        - $ref: "#/components/parameters/LetterUser"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/StoredDeadLetter" } }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/dead-letters/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string, format: uuid } }
      - $ref: "#/components/parameters/App"
    get:
      tags: [Dead letters]
      operationId: getDeadLetter
      summary: One dead letter, with its whole original
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "200":
          description: The letter.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/StoredDeadLetter" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      tags: [Dead letters]
      operationId: discardDeadLetter
      summary: Discard a dead letter
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "204": { description: "It is gone, or was already." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/dead-letters/replay:
    post:
      tags: [Dead letters]
      operationId: replayDeadLetters
      summary: Replay the dead letters that match
      description: >-
        Filters may stand in the query, the body or both, and all must match. With none, every letter
        that the caller can see is replayed. A replayed letter leaves the list; if it fails again it
        comes back as a new one. A letter that cannot be replayed stays, and is counted.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/LetterProvider"
        - $ref: "#/components/parameters/LetterReason"
        - $ref: "#/components/parameters/LetterSince"
        - $ref: "#/components/parameters/LetterUntil"
        - $ref: "#/components/parameters/LetterNotification"
        - $ref: "#/components/parameters/LetterUser"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                ids: { type: array, minItems: 1, maxItems: 1000, items: { type: string, format: uuid } }
                provider: { type: string }
                reason: { type: string }
                since: { type: string, format: date-time }
                until: { type: string, format: date-time }
                notificationId: { type: string }
                user: { type: string }
      responses:
        "200":
          description: Kafka has the originals.
          content:
            application/json:
              schema:
                type: object
                required: [replayed, more]
                properties:
                  replayed: { type: integer }
                  more: { type: boolean, description: "The call stopped after 20 seconds with letters left." }
                  skipped:
                    type: integer
                    description: >-
                      The matching letters that stay, because they cannot be replayed or Kafka did not take
                      them. Absent if there are none. A further call counts them again.
        default: { $ref: "#/components/responses/Problem" }
components:
  parameters:
    LetterProvider:
      name: provider
      in: query
      schema: { enum: [apns, fcm, expo, web-push, email, sms, inbox] }
    LetterReason: { name: reason, in: query, schema: { type: string } }
    LetterSince:
      name: since
      in: query
      description: Only letters from this time on.
      schema: { type: string, format: date-time }
    LetterUntil:
      name: until
      in: query
      description: Only letters from before this time.
      schema: { type: string, format: date-time }
    LetterNotification: { name: notificationId, in: query, schema: { type: string } }
    LetterUser: { name: user, in: query, schema: { type: string } }
  schemas:
    StoredDeadLetter:
      allOf:
        - $ref: "#/components/schemas/DeadLetter"
        - type: object
          required: [size, replayable]
          properties:
            size: { type: integer, description: "The whole record's size in bytes." }
            replayable: { type: boolean }
    CredentialState:
      type: object
      required: [app, provider, state, inFlight, backlog]
      properties:
        app: { type: string }
        provider: { enum: [apns, fcm, expo, web-push, email, sms] }
        environment: { enum: [production, sandbox], description: "For APNs." }
        state:
          enum: [ok, unavailable, braked, paused]
          description: The worst that any replica finds. A credential that has not been used yet is `ok`.
        detail: { type: string, description: "The provider's own code for the trouble." }
        since: { type: string, format: date-time, description: "When the trouble began." }
        expiresAt: { type: string, format: date-time, description: "When its certificate expires." }
        keyFileProblem: { type: string, description: "Why a changed key file is not in use." }
        inFlight: { type: integer, description: "On the replica that answers." }
        backlog: { type: integer, description: "Deliveries that wait on disk, counted up to 100,000 a lane." }
