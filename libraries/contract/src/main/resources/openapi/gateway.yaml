tags:
  - { name: Notifications, description: "Send, cancel, and see what became of a request." }
  - { name: Users, description: "Erase a user in every service." }
  - { name: Statistics, description: "Outcomes over time." }
paths:
  /v1/notifications:
    parameters:
      - $ref: "#/components/parameters/App"
    post:
      operationId: sendNotifications
      tags: [Notifications]
      summary: Send one notification, or up to 500
      description: >-
        Answers once Kafka has it. An array is taken whole or refused whole. The body may be gzipped; after
        gunzip a notification is at most 512 KiB and an array 2 MiB. After a 503, send the same ids again.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { name: traceparent, in: header, description: The W3C trace context to continue., schema: { type: string } }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Notification"
                - { type: array, minItems: 1, maxItems: 500, items: { $ref: "#/components/schemas/Notification" } }
            example: { to: { users: [user-123] }, title: Hello, body: Your order has shipped. }
      responses:
        "202":
          description: The id, or for an array the ids in its order.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/NotificationId"
                  - type: object
                    required: [items]
                    properties:
                      items: { type: array, items: { $ref: "#/components/schemas/NotificationId" } }
                      next: { type: "null" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      operationId: listNotifications
      tags: [Notifications]
      summary: List a user's notifications, or the app's, newest first
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/HistoryUser"
        - name: state
          in: query
          description: For the app's list. `scheduled` gives those still to come, the soonest first.
          schema: { enum: [due, scheduled], default: due }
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
                  items:
                    type: array
                    items:
                      type: object
                      required: [id, counts]
                      properties:
                        id: { type: string }
                        request: { $ref: "#/components/schemas/RequestSummary" }
                        counts: { $ref: "#/components/schemas/StatusCounts" }
                        events: { type: array, description: "Only in a user's list.", items: { $ref: "#/components/schemas/Outcome" } }
                        next: { type: string, description: "Only if the events pass 2 MiB. The `cursor` for the rest, at `/v1/notifications/{id}?user=`." }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/notifications/{id}:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/NotificationId"
    get:
      operationId: getNotification
      tags: [Notifications]
      summary: See what became of a notification
      description: >-
        `counts` has each recipient or delivery under its latest state, and `received` and `opened` beside them.
        The answer is 404 until the intake has read the request from Kafka.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/HistoryUser"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: Its counts, and a page of its outcomes, by recipient and then by time.
          content:
            application/json:
              schema:
                type: object
                required: [id, counts, events, next]
                properties:
                  id: { type: string }
                  request: { $ref: "#/components/schemas/RequestSummary" }
                  counts: { $ref: "#/components/schemas/StatusCounts" }
                  events: { type: array, items: { $ref: "#/components/schemas/Outcome" } }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: cancelNotification
      tags: [Notifications]
      summary: Cancel what is not yet sent
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "202": { description: "Every service will be told. An unknown id is no error, as its request may still be in Kafka." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/notifications/{id}/events:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/NotificationId"
    post:
      operationId: reportNotificationEvent
      tags: [Notifications]
      summary: Report that a device received or opened it
      description: A user gets a 404 for a notification that lists only other users, or only tokens that were not theirs.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [type]
              additionalProperties: false
              properties:
                type: { enum: [received, opened] }
                user: { type: [string, integer], description: "A JWT implies it. A backend should give it." }
                deviceId: { type: [string, integer], description: "The id from the device's registration." }
      responses:
        "202": { description: Kafka has the report. The same report again counts once. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/users/{user}:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/GatewayUser"
    delete:
      operationId: eraseUser
      tags: [Users]
      summary: Erase a user in every service
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "202": { description: "Kafka has the order, and each service carries it out as it reads it." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/stats:
    get:
      operationId: getStats
      tags: [Statistics]
      summary: Count outcomes over time
      description: With the admin key and no `Belfry-App`, it covers all apps. The span is widened to whole steps in UTC.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - { name: from, in: query, description: "An hour before `to` unless given.", schema: { type: string, format: date-time } }
        - { name: to, in: query, description: Now unless given., schema: { type: string, format: date-time } }
        - { name: step, in: query, description: "Unless given, the shortest that makes at most 1,500 buckets.", schema: { enum: [minute, hour, day] } }
      responses:
        "200":
          description: Every outcome counts, waits included, in the bucket of its time.
          content:
            application/json:
              schema:
                type: object
                required: [from, to, step, totals, reasons, buckets]
                properties:
                  from: { type: string, format: date-time }
                  to: { type: string, format: date-time }
                  step: { enum: [minute, hour, day] }
                  totals: { $ref: "#/components/schemas/StatusCounts" }
                  reasons:
                    type: object
                    description: By status, and then by reason.
                    additionalProperties: { type: object, additionalProperties: { type: integer } }
                  buckets:
                    type: array
                    items:
                      type: object
                      required: [at, counts]
                      properties:
                        at: { type: string, format: date-time }
                        counts: { $ref: "#/components/schemas/StatusCounts" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/stats/apps:
    get:
      operationId: listApps
      tags: [Statistics]
      summary: List the apps that the caller may act on
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
      responses:
        "200":
          description: All of them, in one page.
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
                      required: [name, isDefault, providers, categories, payloadStyle]
                      properties:
                        name: { type: string }
                        isDefault: { type: boolean }
                        providers: { type: array, items: { type: string } }
                        categories: { type: array, items: { type: string } }
                        payloadStyle: { type: string }
                  next: { type: "null" }
        default: { $ref: "#/components/responses/Problem" }
components:
  parameters:
    NotificationId: { name: id, in: path, required: true, schema: { type: string, maxLength: 200 } }
    GatewayUser: { name: user, in: path, required: true, schema: { type: string, maxLength: 512 } }
    HistoryUser:
      name: user
      in: query
      description: Only this user's part. A JWT implies it.
      schema: { type: string }
  schemas:
    NotificationId:
      type: object
      required: [id]
      properties:
        id: { type: string }
    StatusCounts:
      type: object
      description: By status. A status with none is left out.
      additionalProperties: { type: integer, minimum: 1 }
    RequestSummary:
      type: object
      description: What is kept of an accepted request. Only a backend sees it.
      required: [acceptedAt, dueAt, kind, audience]
      properties:
        acceptedAt: { type: string, format: date-time }
        dueAt: { type: string, format: date-time, description: "For `sendAtLocal`, when that time comes in the last zone." }
        kind: { enum: [alert, silent, voip, live-activity] }
        category: { type: string }
        template: { type: string, description: "With the version that was used, as `welcome@3`." }
        audience: { enum: [users, devices, topic, segment, everyone] }
        listed: { type: integer, description: How many users or devices it named. }
