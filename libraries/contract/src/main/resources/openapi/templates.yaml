tags:
  - { name: Templates, description: "Stored texts, with variants by channel and locale." }
paths:
  /v1/templates:
    get:
      operationId: listTemplates
      tags: [Templates]
      summary: List the app's templates by name, each in its latest version
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { $ref: "#/components/responses/TemplateVersions" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/templates/{name}:
    parameters:
      - $ref: "#/components/parameters/App"
      - $ref: "#/components/parameters/TemplateName"
    put:
      operationId: saveTemplate
      tags: [Templates]
      summary: Store a new version of a template
      description: Storing what the latest version already says makes no new one. At most 256 KiB.
      security: [{ apiKey: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/TemplateContent" }
      responses:
        "200": { $ref: "#/components/responses/Template" }
        "201": { $ref: "#/components/responses/Template" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      operationId: getTemplate
      tags: [Templates]
      summary: Fetch a template
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { name: version, in: query, description: The latest unless given., schema: { type: integer, minimum: 1 } }
      responses:
        "200": { $ref: "#/components/responses/Template" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteTemplate
      tags: [Templates]
      summary: Delete a template with all its versions
      security: [{ apiKey: [] }, { adminKey: [] }]
      responses:
        "204": { description: "It is gone, or never was." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/templates/{name}/versions:
    get:
      operationId: listTemplateVersions
      tags: [Templates]
      summary: List a template's versions, newest first
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/TemplateName"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { $ref: "#/components/responses/TemplateVersions" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/templates/{name}/render:
    post:
      operationId: renderTemplate
      tags: [Templates]
      summary: Fill a template, or a draft, without sending it
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/App"
        - $ref: "#/components/parameters/TemplateName"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                variables: { type: object }
                channel: { enum: [push, inbox, email, sms], default: push }
                locale: { type: string }
                version: { type: integer, minimum: 1 }
                draft: { $ref: "#/components/schemas/TemplateContent" }
      responses:
        "200":
          description: The variant that such a device would get, filled.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/TemplateVariant" }
        default: { $ref: "#/components/responses/Problem" }
components:
  parameters:
    TemplateName: { name: name, in: path, required: true, schema: { type: string, maxLength: 150, pattern: "^[^@]+$" } }
  responses:
    Template:
      description: One version.
      content:
        application/json:
          schema:
            type: object
            required: [name, version, createdAt, variants, variables]
            properties:
              name: { type: string }
              version: { type: integer }
              createdAt: { type: string, format: date-time }
              title: { type: string }
              subtitle: { type: string }
              body: { type: string }
              html: { type: string }
              variants: { type: array, items: { $ref: "#/components/schemas/TemplateVariant" } }
              variables: { type: array, items: { type: string }, description: "The names that it uses, those inside sections included." }
    TemplateVersions:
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
                  required: [name, version, createdAt]
                  properties:
                    name: { type: string }
                    version: { type: integer }
                    createdAt: { type: string, format: date-time }
              next: { type: [string, "null"] }
  schemas:
    TemplateContent:
      type: object
      description: Mustache texts. Those at the top are the default, which needs a title or a body.
      properties:
        title: { type: string }
        subtitle: { type: string }
        body: { type: string }
        html: { type: string, description: For email. }
        variants: { type: array, maxItems: 200, items: { $ref: "#/components/schemas/TemplateVariant" } }
    TemplateVariant:
      type: object
      additionalProperties: false
      properties:
        channel: { enum: [push, inbox, email, sms] }
        locale: { type: string, examples: [pt-BR] }
        title: { type: string }
        subtitle: { type: string }
        body: { type: string }
        html: { type: string }
