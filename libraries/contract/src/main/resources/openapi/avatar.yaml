tags:
  - name: Avatars
    description: Small, cached copies of senders' and groups' pictures.
paths:
  /avatars/{link}:
    get:
      tags: [Avatars]
      operationId: getAvatar
      summary: Fetch a picture, as a phone does
      description: It takes no credentials, because a link cannot be guessed. It waits briefly for a picture that is still being fetched.
      security: []
      parameters:
        - { name: link, in: path, required: true, schema: { type: string } }
        - { name: If-None-Match, in: header, schema: { type: string } }
      responses:
        "200":
          description: A square picture without metadata.
          headers:
            ETag: { schema: { type: string } }
            Cache-Control: { schema: { type: string } }
            Belfry-Avatar: { description: Where it came from., schema: { enum: [hit, miss, stale, default] } }
          content:
            image/jpeg: {}
            image/png: {}
        "304": { description: The picture is the one that `If-None-Match` names. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/avatars/prefetch:
    post:
      tags: [Avatars]
      operationId: prefetchAvatar
      summary: Make a link, and start to fetch its picture
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters: [{ $ref: "#/components/parameters/App" }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url]
              additionalProperties: false
              properties:
                url: { type: string, maxLength: 4096, pattern: "^https?://" }
                user: { type: [string, integer], description: "Whose picture it is, so that erasing them forgets it." }
      responses:
        "202":
          description: The link works from now on.
          content:
            application/json:
              schema:
                type: object
                required: [link]
                properties:
                  link: { type: string, format: uri, description: The URL that payloads carry for this source. }
        default: { $ref: "#/components/responses/Problem" }
  /v1/avatars:
    delete:
      tags: [Avatars]
      operationId: clearAvatars
      summary: Drop cached pictures and remembered failures
      description: Links go on working, and fetch their sources again. The admin key without `Belfry-App` clears every app's.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters:
        - { $ref: "#/components/parameters/App" }
        - { name: url, in: query, description: Only this source or link., schema: { type: string } }
      responses:
        "200":
          description: How many pictures were dropped.
          content:
            application/json:
              schema:
                type: object
                required: [removed]
                properties:
                  removed: { type: integer }
        default: { $ref: "#/components/responses/Problem" }
  /v1/avatars/stats:
    get:
      tags: [Avatars]
      operationId: getAvatarStatistics
      summary: See how full the cache is, and its hit rate
      description: For one app, or for all with the admin key and no `Belfry-App`. The counts start again when Redis is emptied.
      security: [{ apiKey: [] }, { adminKey: [] }]
      parameters: [{ $ref: "#/components/parameters/App" }]
      responses:
        "200":
          description: The statistics of all replicas together.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/AvatarStatistics" }
        default: { $ref: "#/components/responses/Problem" }
components:
  schemas:
    AvatarStatistics:
      type: object
      required: [pictures, bytes, budgetBytes, hits, misses, evictions]
      properties:
        pictures: { type: integer }
        bytes: { type: integer }
        budgetBytes: { type: integer, description: What all apps together may take. }
        hits: { type: integer, description: Requests that found a picture in the cache. }
        misses: { type: integer, description: Requests that had to wait for a fetch. }
        hitRate: { type: number, minimum: 0, maximum: 1, description: Absent until a phone has asked. }
        evictions: { type: integer }
