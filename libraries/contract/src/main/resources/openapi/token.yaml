tags:
  - { name: Devices, description: "Where each user can be reached." }
  - { name: Topics, description: "Named audiences." }
paths:
  /v1/devices:
    parameters:
      - $ref: "#/components/parameters/App"
    post:
      operationId: registerDevice
      tags: [Devices]
      summary: Register a device
      description: >-
        An upsert, to be called at every start of the app. A field that is left out keeps its stored value.
        The token leaves any other user, unless the app has `shared-devices`. A user's JWT cannot register
        an email address or a phone number, and can neither set (403) nor remove an attribute in the app's
        `backend-only.attributes`.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/DeviceRegistration" }
      responses:
        "200": { $ref: "#/components/responses/Device" }
        "201": { $ref: "#/components/responses/Device" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      operationId: listDevices
      tags: [Devices]
      summary: List a user's devices, oldest first
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/DeviceOwner"
        - $ref: "#/components/parameters/DeviceState"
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
                  items: { type: array, items: { $ref: "#/components/schemas/Device" } }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/devices/{id}:
    parameters:
      - $ref: "#/components/parameters/App"
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: getDevice
      tags: [Devices]
      summary: Show a device
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "200": { $ref: "#/components/responses/Device" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteDevice
      tags: [Devices]
      summary: Unregister a device by its id
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "204": { description: "The caller has no such device any more, or never had." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/devices/unregister:
    parameters:
      - $ref: "#/components/parameters/App"
    post:
      operationId: unregisterDevice
      tags: [Devices]
      summary: Unregister a device by its token
      description: A token that has passed to another user stays theirs. A whole registration is accepted as the body.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/DeviceRegistration" }
      responses:
        "204": { description: "The user has no such device any more, or never had." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/devices/restore:
    parameters:
      - $ref: "#/components/parameters/App"
    post:
      operationId: restoreDevices
      tags: [Devices]
      summary: Make retired devices active again
      description: Without a filter, all of the app's. Tokens that their installation has replaced stay retired, and so do those that would take a user past `max-per-user`.
      security: [{ apiKey: [] }, { adminKey: [] }]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                since: { type: string, format: date-time, description: Retired at or after this time. }
                until: { type: string, format: date-time, description: Retired at or before this time. }
                provider: { $ref: "#/components/schemas/DeviceProvider" }
                reason: { type: string, examples: [BadDeviceToken] }
                user: { type: [string, integer] }
      responses:
        "200":
          description: How many devices are active again.
          content:
            application/json:
              schema:
                type: object
                required: [restored]
                properties:
                  restored: { type: integer }
        default: { $ref: "#/components/responses/Problem" }
  /v1/devices/import:
    parameters:
      - $ref: "#/components/parameters/App"
    post:
      operationId: importDevices
      tags: [Devices]
      summary: Register the devices in a CSV or JSON Lines file
      description: >-
        The format, encoding, delimiter, header and gzip are detected. Good rows are stored as they arrive,
        and each other row is reported. Importing a file again adds nothing.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { name: dryRun, in: query, description: "Report, and store nothing.", schema: { type: boolean, default: false } }
        - { name: encoding, in: query, description: For a file without a byte-order mark., schema: { type: string, examples: [windows-1251] } }
        - { name: delimiter, in: query, schema: { enum: [comma, semicolon, tab, pipe] } }
        - name: column
          in: query
          description: "`FIELD:HEADER` reads a field from that column; `:HEADER` ignores the column."
          schema: { type: array, items: { type: string, examples: ["token:Push ID", "attributes.plan:Plan"] } }
        - { name: provider, in: query, description: For rows that name none., schema: { $ref: "#/components/schemas/DeviceProvider" } }
        - { name: environment, in: query, description: For rows that name none., schema: { enum: [production, sandbox] } }
        - { name: kind, in: query, description: For rows that name none., schema: { $ref: "#/components/schemas/DeviceKind" } }
      requestBody:
        required: true
        content:
          text/csv:
            schema: { type: string }
          application/x-ndjson:
            schema: { type: string }
      responses:
        "200":
          description: What became of the rows.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ImportReport" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/devices/export:
    parameters:
      - $ref: "#/components/parameters/App"
    get:
      operationId: exportDevices
      tags: [Devices]
      summary: Stream all of the app's devices, in a form that imports back unchanged
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { name: format, in: query, description: "Without it, what `Accept` asks for, else CSV.", schema: { enum: [csv, jsonl] } }
        - $ref: "#/components/parameters/DeviceState"
      responses:
        "200":
          description: The devices, user by user, in UTF-8.
          content:
            text/csv:
              schema: { type: string }
            application/x-ndjson:
              schema: { type: string }
        default: { $ref: "#/components/responses/Problem" }
  /v1/topics:
    parameters:
      - $ref: "#/components/parameters/App"
    get:
      operationId: listTopicsOfUser
      tags: [Topics]
      summary: List a user's topics
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/DeviceOwner"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { $ref: "#/components/responses/TopicMemberships" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/topics/{topic}:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/Topic"
    delete:
      operationId: deleteTopic
      tags: [Topics]
      summary: Remove all of a topic's members
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "204": { description: It has no members. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/topics/{topic}/members:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/Topic"
    get:
      operationId: listTopicMembers
      tags: [Topics]
      summary: List a topic's members
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { $ref: "#/components/responses/TopicMemberships" }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: changeTopicMembers
      tags: [Topics]
      summary: Add and remove many members, all or none
      security: [{ apiKey: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                add: { type: array, maxItems: 10000, items: { type: [string, integer] } }
                remove: { type: array, maxItems: 10000, items: { type: [string, integer] } }
      responses:
        "204": { description: Done. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/topics/{topic}/members/{user}:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/Topic"
      - { name: user, in: path, required: true, schema: { type: string } }
    put:
      operationId: joinTopic
      tags: [Topics]
      summary: Add a member
      description: A user's JWT gets a 403 for a topic in the app's `backend-only.topics`.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "204": { description: The user is a member. }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: leaveTopic
      tags: [Topics]
      summary: Remove a member
      description: A user's JWT gets a 403 for a topic in the app's `backend-only.topics`.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "204": { description: The user is not a member. }
        default: { $ref: "#/components/responses/Problem" }
components:
  parameters:
    DeviceOwner:
      name: user
      in: query
      description: Required, except with a user's JWT.
      schema: { type: string }
    DeviceState:
      name: state
      in: query
      schema: { enum: [active, retired], default: active }
    Topic:
      name: topic
      in: path
      required: true
      schema: { type: string, maxLength: 512 }
  responses:
    Device:
      description: The device. A registration answers 201 if it is new to this user.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Device" }
    TopicMemberships:
      description: One page.
      content:
        application/json:
          schema:
            type: object
            required: [items, next]
            properties:
              items:
                type: array
                items:
                  type: object
                  required: [topic, user]
                  properties:
                    topic: { type: string }
                    user: { type: string }
              next: { type: [string, "null"] }
  schemas:
    DeviceProvider:
      enum: [apns, fcm, expo, web-push, email, sms]
    DeviceKind:
      description: What the token is for. Only APNs has other kinds than `alert`.
      enum: [alert, voip, live-activity, live-activity-start]
    DeviceAttributes:
      type: object
      description: What segments select by. Replaced as a whole; at most 4,096 bytes of JSON.
      maxProperties: 100
      additionalProperties: { type: [string, number, boolean] }
    DeviceRegistration:
      type: object
      additionalProperties: false
      required: [provider, token]
      properties:
        user: { type: [string, integer], description: "Required, except with a user's JWT." }
        provider: { $ref: "#/components/schemas/DeviceProvider" }
        token: { type: string, maxLength: 2048, description: "The token, endpoint, address or phone number." }
        kind: { $ref: "#/components/schemas/DeviceKind" }
        environment: { enum: [production, sandbox, development], description: For APNs. `development` means `sandbox`. }
        keys:
          type: object
          description: Required for Web Push.
          required: [p256dh, auth]
          properties:
            p256dh: { type: string }
            auth: { type: string }
        platform: { enum: [ios, android, web] }
        bundleId: { type: string, description: One of the app's `bundle-ids`. }
        activityId: { type: [string, integer], description: For the kind `live-activity`. }
        installationId: { type: [string, integer], description: A new token for it replaces the old one. }
        timeZone: { type: string, examples: [Europe/Berlin] }
        locale: { type: string, examples: [pt-BR] }
        attributes: { $ref: "#/components/schemas/DeviceAttributes" }
    Device:
      type: object
      required: [id, user, provider, token, kind, state, firstRegisteredAt, lastRegisteredAt]
      properties:
        id: { type: string, format: uuid }
        user: { type: string }
        provider: { $ref: "#/components/schemas/DeviceProvider" }
        token: { type: string }
        kind: { $ref: "#/components/schemas/DeviceKind" }
        environment: { enum: [production, sandbox] }
        platform: { enum: [ios, android, web] }
        bundleId: { type: string }
        activityId: { type: string }
        installationId: { type: string }
        timeZone: { type: string }
        locale: { type: string }
        attributes: { $ref: "#/components/schemas/DeviceAttributes" }
        state: { enum: [active, retired] }
        firstRegisteredAt: { type: string, format: date-time }
        lastRegisteredAt: { type: string, format: date-time }
        retiredAt: { type: string, format: date-time }
        retiredReason: { type: string, description: "The provider's own code, `replaced` or `unseen`." }
    ImportReport:
      type: object
      required: [dryRun, format, encoding, columns, ignoredColumns, rows, created, updated, skipped, refused, refusals, warnings]
      properties:
        dryRun: { type: boolean }
        format: { enum: [csv, jsonl] }
        encoding: { type: string }
        columns: { type: object, description: The header that each field was read from., additionalProperties: { type: string } }
        ignoredColumns: { type: array, items: { type: string } }
        rows: { type: integer, description: The sum of the next four. }
        created: { type: integer }
        updated: { type: integer }
        skipped: { type: integer, description: Rows older than what is stored. }
        refused: { type: integer }
        refusals: { type: array, maxItems: 1000000, items: { $ref: "#/components/schemas/ImportRemark" } }
        warnings: { type: array, maxItems: 1000000, items: { $ref: "#/components/schemas/ImportRemark" } }
    ImportRemark:
      type: object
      required: [line, detail]
      properties:
        line: { type: integer }
        field: { type: string }
        detail: { type: string }
