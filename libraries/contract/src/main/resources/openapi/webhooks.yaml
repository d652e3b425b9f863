webhooks:
  outcome:
    post:
      operationId: receiveOutcome
      tags: [Notifications]
      summary: An outcome, sent to each of the app's webhooks that wants its status
      description: Signed as Standard Webhooks specifies. Calls may repeat, with the same `webhook-id`, and may be out of order.
      parameters:
        - { name: webhook-id, in: header, required: true, schema: { type: string } }
        - { name: webhook-timestamp, in: header, required: true, schema: { type: integer } }
        - { name: webhook-signature, in: header, required: true, schema: { type: string } }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [type, timestamp, data]
              properties:
                type: { type: string, examples: [notification.accepted] }
                timestamp: { type: string, format: date-time }
                data: { $ref: "#/components/schemas/Outcome" }
      responses:
        2XX: { description: Taken. }
        "410": { description: Not wanted. It is not sent again. }
        default: { description: It is sent again later. }
