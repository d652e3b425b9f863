tags:
  - { name: Previews, description: "What a notification would become, unsent." }
paths:
  /v1/previews:
    post:
      operationId: previewNotification
      tags: [Previews]
      summary: Show the requests that a notification would become
      description: >-
        Nothing is sent or stored. It is rendered as for a user who has set no preferences, with one
        item for each provider.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - name: provider
          in: query
          description: Without it, each of the app's providers that the notification could reach.
          explode: false
          schema: { type: array, items: { enum: [apns, fcm, expo, web-push, email, sms] } }
        - name: platform
          in: query
          description: The system behind an FCM or Expo token, as a registration may give it.
          schema: { enum: [ios, android, web] }
        - { name: environment, in: query, schema: { enum: [production, sandbox] } }
        - name: bundleId
          in: query
          description: One of the app's further bundle ids.
          schema: { type: string }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: A Notification. `to` may be left out, and `template` is refused.
            example: { sender: { id: user-7, name: Sam }, body: "Who's coming to the gym?" }
      responses:
        "200":
          description: The previews.
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Preview" } }
        default: { $ref: "#/components/responses/Problem" }
components:
  schemas:
    Preview:
      type: object
      description: It has either a `body` or a `failure`.
      required: [provider, warnings]
      additionalProperties: false
      properties:
        provider: { enum: [apns, fcm, expo, web-push, email, sms] }
        text:
          type: object
          description: The words in the request, after any shortening.
          additionalProperties: false
          properties:
            title: { type: string }
            subtitle: { type: string }
            body: { type: string }
        headers:
          type: object
          description: The headers that depend on the notification. Credentials are never shown.
          additionalProperties: { type: string }
        body:
          type: object
          description: >-
            The APNs payload, the FCM request, the Expo message, the Web Push message before
            encryption, the email's subject and parts, or Twilio's form.
        size: { type: integer, description: "What counts towards the limit: bytes, or for SMS UTF-16 units." }
        limit: { type: integer }
        warnings:
          type: array
          items:
            type: object
            required: [code, detail]
            properties:
              code:
                type: string
                examples: [text-cut, no-mutable-content, no-channel]
              detail: { type: string }
        failure:
          type: object
          description: The `reason` and `detail` of the `failed` outcome that it would get.
          required: [reason, detail]
          properties:
            reason: { type: string, examples: [payload-too-large] }
            detail: { type: string }
