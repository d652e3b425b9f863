tags:
  - { name: Inbox, description: "Each user's feed." }
paths:
  /v1/inbox/{user}:
    get:
      operationId: getInbox
      tags: [Inbox]
      summary: Read a user's feed, newest first
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/GatewayUser"
        - { name: state, in: query, description: "`active` is all that is not archived.", schema: { enum: [active, unread, archived, all], default: active } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page, and the unread count of the whole inbox.
          content:
            application/json:
              schema:
                type: object
                required: [items, next, unread]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/InboxItem" } }
                  next: { type: [string, "null"] }
                  unread: { type: integer }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox/{user}/unread-count:
    get:
      operationId: getUnreadCount
      tags: [Inbox]
      summary: Count the items that are neither read nor archived
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/GatewayUser"
      responses:
        "200": { $ref: "#/components/responses/UnreadCount" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox/{user}/read-all:
    post:
      operationId: readWholeInbox
      tags: [Inbox]
      summary: Mark every item as read
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/GatewayUser"
      responses:
        "200": { $ref: "#/components/responses/UnreadCount" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox/{user}/items/{id}/{mark}:
    post:
      operationId: markInboxItem
      tags: [Inbox]
      summary: Mark one item
      description: Reading an item is also reported as the outcome `opened`.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/GatewayUser"
        - $ref: "#/components/parameters/NotificationId"
        - { name: mark, in: path, required: true, schema: { enum: [read, unread, archive, unarchive] } }
      responses:
        "200": { $ref: "#/components/responses/UnreadCount" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/inbox/{user}/stream:
    get:
      operationId: streamInbox
      tags: [Inbox]
      summary: Follow an inbox by server-sent events
      description: >-
        The event `unread` comes first and whenever the count changes, with `{"unread": n}`. The event `item`
        carries each new item. The server ends a stream after 15 minutes.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/GatewayUser"
        - { name: Last-Event-ID, in: header, description: "Resumes after that event, on any replica.", schema: { type: string } }
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: { type: string }
        default: { $ref: "#/components/responses/Problem" }
components:
  responses:
    UnreadCount:
      description: The inbox's unread count.
      content:
        application/json:
          schema:
            type: object
            required: [unread]
            properties:
              unread: { type: integer }
  schemas:
    InboxItem:
      type: object
      required: [id, createdAt, read, archived]
      properties:
        id: { type: string, description: The notification's id. }
        createdAt: { type: string, format: date-time }
        read: { type: boolean }
        readAt: { type: string, format: date-time }
        archived: { type: boolean }
        title: { type: string }
        subtitle: { type: string }
        body: { type: string }
        localization: { type: object }
        category: { type: string }
        thread: { type: string }
        sender: { type: object }
        group: { type: object }
        link: { type: string }
        imageUrl: { type: string }
        videoUrl: { type: string }
        actions: { type: string }
        data: { type: object }
