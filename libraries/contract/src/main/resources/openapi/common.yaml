openapi: 3.1.0
info:
  title: Belfry
  version: "1"
  description: >-
    Send notifications, register devices, set preferences, and see what became of each request.
    Errors are RFC 9457 problem documents that name the field. Ids in paths are percent-encoded.
    A raw semicolon, an empty segment, or `.` or `..` as a segment gets a 400.
  license: { name: Apache-2.0, identifier: Apache-2.0 }
paths: {}
components:
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: An app's API key. It acts on that app.
    userToken:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: A user's JWT, with `sub` and `exp`. It acts on that user's own things, and cannot send.
    adminKey:
      type: http
      scheme: bearer
      description: The operator's key. It acts on the app that `Belfry-App` names.
  parameters:
    App:
      name: Belfry-App
      in: header
      description: The app, for a user's JWT or the admin key. Without it, the default app.
      schema: { type: string }
    Limit:
      name: limit
      in: query
      description: A page also ends at about 2 MiB, so only a null `next` says that it is the last.
      schema: { type: integer, minimum: 1, maximum: 1000, default: 100 }
    Cursor:
      name: cursor
      in: query
      description: The `next` of the page before.
      schema: { type: string }
  responses:
    Problem:
      description: >-
        A refusal. A 429 or 503 carries `Retry-After`. A body that stalls gets a 408, and a caller with too many
        requests in flight a 429 or 503. Any write to preferences or devices can answer 503 while an erasure is
        being carried out.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
  schemas:
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: { type: string }
        title: { type: string }
        status: { type: integer }
        detail: { type: string }
        field: { type: string, description: "The field, parameter or header at fault." }
