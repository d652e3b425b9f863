tags:
  - name: Simulator
    description: What the console's virtual phone shows in demo mode.
paths:
  /v1/simulator:
    get:
      tags: [Simulator]
      operationId: getSimulation
      summary: See whether this installation sends to the simulator
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "200":
          description: It is enabled where `belfry.console.simulator-url` is set.
          content:
            application/json:
              schema:
                type: object
                required: [enabled]
                properties:
                  enabled: { type: boolean }
                  portraitsUrl: { type: string, format: uri, description: "Add any name to get a sender's `avatarUrl`." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/simulator/pushes:
    get:
      tags: [Simulator]
      operationId: listSimulatedPushes
      summary: List the app's pushes that reached a simulated device
      description: Oldest first, at most 100 at a time. Without a simulator the answer is 404.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { $ref: "#/components/parameters/App" }
        - { name: token, in: query, required: true, schema: { type: string, maxLength: 512 } }
        - { $ref: "#/components/parameters/Cursor" }
      responses:
        "200":
          description: The pushes. `next` is never null, because more may come.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  next: { type: string }
                  items:
                    type: array
                    items:
                      type: object
                      required: [sequence, at, provider, headers, body]
                      properties:
                        sequence: { type: integer }
                        at: { type: string, format: date-time }
                        provider: { type: string }
                        headers: { type: object, additionalProperties: { type: string } }
                        body: { description: What the provider was given. }
        default: { $ref: "#/components/responses/Problem" }
