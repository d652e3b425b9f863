asyncapi: 3.0.0
info:
  title: Belfry's Kafka topics
  version: "1"
  license: { name: Apache-2.0 }
defaultContentType: application/json
channels:
  notifications:
    address: belfry.notifications
    description: Backends publish here with any key and no header. Records with one key keep their order.
    messages:
      notification:
        headers:
          type: object
          properties:
            traceparent: { type: string, description: "The W3C trace context to continue." }
        payload: { $ref: "#/components/schemas/Notification" }
  bulkNotifications:
    address: belfry.notifications.bulk
    description: The same for campaigns. What is published here takes the bulk lane, and delays nothing on the other topic.
    messages:
      notification:
        payload: { $ref: "#/components/schemas/Notification" }
  outcomes:
    address: belfry.outcomes
    description: What became of each notification, for each recipient.
    messages:
      outcome:
        payload: { $ref: "#/components/schemas/Outcome" }
  deadLetters:
    address: belfry.dead-letters
    description: Invalid requests, refused payloads and exhausted retries, with their original bytes.
    messages:
      deadLetter:
        payload: { $ref: "#/components/schemas/DeadLetter" }
operations:
  takeNotification:
    action: receive
    channel: { $ref: "#/channels/notifications" }
  takeBulkNotification:
    action: receive
    channel: { $ref: "#/channels/bulkNotifications" }
  reportOutcome:
    action: send
    channel: { $ref: "#/channels/outcomes" }
  reportDeadLetter:
    action: send
    channel: { $ref: "#/channels/deadLetters" }
