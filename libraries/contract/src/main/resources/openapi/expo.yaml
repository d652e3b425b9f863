tags:
  - { name: Expo's push API, description: "For backends that were written against Expo." }
paths:
  /--/api/v2/push/send:
    post:
      operationId: sendExpoMessages
      tags: [Expo's push API]
      summary: Send Expo messages
      description: The API key is the access token. At most 100 recipients and 1 MiB; the body may be gzipped.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/ExpoMessage"
                - { type: array, items: { $ref: "#/components/schemas/ExpoMessage" } }
      responses:
        "200":
          description: A ticket for each recipient, in order; for a lone message to one recipient, that ticket alone.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data:
                    oneOf:
                      - $ref: "#/components/schemas/ExpoVerdict"
                      - { type: array, items: { $ref: "#/components/schemas/ExpoVerdict" } }
        default: { $ref: "#/components/responses/ExpoErrors" }
  /--/api/v2/push/getReceipts:
    post:
      operationId: getExpoReceipts
      tags: [Expo's push API]
      summary: Fetch the receipts of tickets
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [ids]
              properties:
                ids: { type: array, maxItems: 1000, items: { type: string } }
      responses:
        "200":
          description: By ticket id. Those that are unknown, or still on their way, are left out.
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: { type: object, additionalProperties: { $ref: "#/components/schemas/ExpoVerdict" } }
        default: { $ref: "#/components/responses/ExpoErrors" }
components:
  responses:
    ExpoErrors:
      description: The whole request failed.
      content:
        application/json:
          schema:
            type: object
            required: [errors]
            properties:
              errors:
                type: array
                items:
                  type: object
                  required: [code, message]
                  properties:
                    code: { type: string }
                    message: { type: string }
                    isTransient: { type: boolean }
  schemas:
    ExpoMessage:
      type: object
      required: [to]
      properties:
        to: { type: [string, array], items: { type: string }, description: "Expo, APNs or FCM tokens." }
        title: { type: string }
        subtitle: { type: string }
        body: { type: string }
        data: { type: object }
        sound: { type: [string, object, "null"] }
        badge: { type: integer, minimum: 0 }
        ttl: { type: number, minimum: 0 }
        expiration: { type: number, minimum: 0 }
        priority: { enum: [default, normal, high] }
        interruptionLevel: { enum: [passive, active, time-sensitive, critical] }
        categoryId: { type: string }
        collapseId: { type: string }
        threadId: { type: string }
        richContent: { type: object, properties: { image: { type: string } } }
        mutableContent: { type: boolean }
        contentAvailable: { type: boolean }
        _contentAvailable: { type: boolean }
        targetContentId: { type: string }
        relevanceScore: { type: number, minimum: 0, maximum: 1 }
        filterCriteria: { type: string }
        channelId: { type: string }
        icon: { type: string }
        tag: { type: string }
    ExpoVerdict:
      type: object
      description: A ticket or a receipt.
      required: [status]
      properties:
        status: { enum: [ok, error] }
        id: { type: string, description: "On a good ticket. It is also the notification's id in the history." }
        message: { type: string }
        details:
          type: object
          properties:
            error: { type: string }
            expoPushToken: { type: string }
