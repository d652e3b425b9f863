tags:
  - { name: Preferences, description: "What reaches a user, and when." }
paths:
  /v1/preferences/{user}:
    parameters:
      - $ref: "#/components/parameters/PreferenceUser"
      - $ref: "#/components/parameters/App"
    get:
      operationId: getPreferences
      tags: [Preferences]
      summary: Read a user's own choices
      description: A user who has chosen nothing has the defaults.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "200": { $ref: "#/components/responses/Preferences" }
        default: { $ref: "#/components/responses/Problem" }
    put:
      operationId: replacePreferences
      tags: [Preferences]
      summary: Replace a user's preferences
      description: What is left out returns to its default. Mutes and the badge stay as they are.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Preferences" }
      responses:
        "200": { $ref: "#/components/responses/Preferences" }
        default: { $ref: "#/components/responses/Problem" }
    patch:
      operationId: patchPreferences
      tags: [Preferences]
      summary: Change some of a user's preferences
      description: A JSON merge patch. `null` returns a field to its default, and an array is replaced whole.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: { type: object }
            example: { categories: { like: { enabled: false } } }
          application/json:
            schema: { type: object }
            example: { categories: { like: { enabled: false } } }
      responses:
        "200": { $ref: "#/components/responses/Preferences" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/preferences/{user}/effective:
    parameters:
      - $ref: "#/components/parameters/PreferenceUser"
      - $ref: "#/components/parameters/App"
    get:
      operationId: getEffectiveSettings
      tags: [Preferences]
      summary: Read all that a settings screen shows
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "200":
          description: The app's categories, with the user's choices over their defaults.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/EffectiveSettings" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/preferences/{user}/mutes:
    parameters:
      - $ref: "#/components/parameters/PreferenceUser"
      - $ref: "#/components/parameters/App"
    get:
      operationId: listMutes
      tags: [Preferences]
      summary: List the mutes that are in force
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: One page of mutes.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Mute" } }
                  next: { type: [string, "null"] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/preferences/{user}/mutes/{type}/{id}:
    parameters:
      - $ref: "#/components/parameters/PreferenceUser"
      - { name: type, in: path, required: true, schema: { type: string, enum: [thread, sender] } }
      - name: id
        in: path
        required: true
        description: A notification's `thread` or `sender.id`.
        schema: { type: string, maxLength: 512 }
      - $ref: "#/components/parameters/App"
    put:
      operationId: mute
      tags: [Preferences]
      summary: Mute a thread or a sender
      description: A user at the limit of mutes gets a 409.
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                until: { type: [string, "null"], format: date-time, description: Absent for good. }
      responses:
        "200":
          description: The mute.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Mute" }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: unmute
      tags: [Preferences]
      summary: End a mute
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "204": { description: "It is not muted, whether or not it was." }
        default: { $ref: "#/components/responses/Problem" }
  /v1/preferences/{user}/badge:
    parameters:
      - $ref: "#/components/parameters/PreferenceUser"
      - $ref: "#/components/parameters/App"
    get:
      operationId: getBadge
      tags: [Preferences]
      summary: Read the badge count
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      responses:
        "200": { $ref: "#/components/responses/Badge" }
        default: { $ref: "#/components/responses/Problem" }
    put:
      operationId: setBadge
      tags: [Preferences]
      summary: Set the badge count, and show it on the user's other devices
      security: [{ apiKey: [] }, { userToken: [] }, { adminKey: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [count]
              additionalProperties: false
              properties:
                count: { type: integer, minimum: 0 }
                deviceId: { type: string, description: "The device that sets it, which gets no push." }
            example: { count: 0 }
      responses:
        "200": { $ref: "#/components/responses/Badge" }
        default: { $ref: "#/components/responses/Problem" }
  /unsubscribe/{token}:
    parameters:
      - name: token
        in: path
        required: true
        description: The signed part of the link in an email.
        schema: { type: string }
    get:
      operationId: askToUnsubscribe
      tags: [Preferences]
      summary: Show a page that asks whether to unsubscribe
      description: It changes nothing, because mail scanners open every link.
      security: []
      responses:
        "200": { $ref: "#/components/responses/UnsubscribePage" }
        "404": { $ref: "#/components/responses/UnsubscribePage" }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: unsubscribe
      tags: [Preferences]
      summary: Turn off the email that the link came in
      description: One-click unsubscribe, as in RFC 8058. The body is not read.
      security: []
      parameters:
        - name: scope
          in: query
          description: "`all` turns off email in every category."
          schema: { type: string, enum: [all] }
      responses:
        "200": { $ref: "#/components/responses/UnsubscribePage" }
        "404": { $ref: "#/components/responses/UnsubscribePage" }
        default: { $ref: "#/components/responses/Problem" }
components:
  parameters:
    PreferenceUser:
      name: user
      in: path
      required: true
      schema: { type: string, maxLength: 512 }
  responses:
    Preferences:
      description: The user's preferences as they now stand.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Preferences" }
    Badge:
      description: The count.
      content:
        application/json:
          schema:
            type: object
            required: [count]
            properties:
              count: { type: integer, minimum: 0 }
    UnsubscribePage:
      description: A page for a person. A 404 says that the link is not valid.
      content:
        text/html:
          schema: { type: string }
  schemas:
    Preferences:
      type: object
      additionalProperties: false
      properties:
        enabled: { type: boolean, default: true }
        timeZone:
          type: [string, "null"]
          description: An IANA zone. Without it, the latest device's, and else the app's.
          examples: [Europe/Berlin]
        pausedUntil: { type: [string, "null"], format: date-time }
        quietHours: { type: array, maxItems: 50, items: { $ref: "#/components/schemas/QuietWindow" } }
        allowTimeSensitive:
          type: boolean
          default: true
          description: Whether time-sensitive notifications pass quiet hours and a pause.
        channels: { $ref: "#/components/schemas/ChannelSwitches" }
        categories:
          type: object
          maxProperties: 250
          additionalProperties:
            type: object
            additionalProperties: false
            properties:
              enabled: { type: boolean }
              sound: { type: boolean }
              channels: { $ref: "#/components/schemas/ChannelSwitches" }
              cap: { $ref: "#/components/schemas/FrequencyCap" }
    QuietWindow:
      type: object
      required: [from, to]
      additionalProperties: false
      properties:
        from: { type: string, examples: ["22:00"] }
        to: { type: string, description: "Before `from` for the next day; up to 24:00.", examples: ["07:00"] }
        days:
          type: array
          minItems: 1
          description: The days on which it starts; absent for all. Whole names are taken too.
          items: { type: string, examples: [mon, tue, wed, thu, fri, sat, sun] }
        action: { type: string, enum: [hold, silence, drop], default: hold }
    ChannelSwitches:
      type: object
      additionalProperties: false
      properties:
        push: { type: boolean }
        inbox: { type: boolean }
        email: { type: boolean }
        sms: { type: boolean }
    FrequencyCap:
      type: object
      required: [limit, perSeconds]
      additionalProperties: false
      properties:
        limit: { type: integer, minimum: 1, maximum: 1000 }
        perSeconds: { type: integer, minimum: 1, maximum: 31622400 }
    EffectiveSettings:
      type: object
      required: [enabled, timeZone, appTimeZone, pausedUntil, quietHours, allowTimeSensitive, channels, categories]
      properties:
        enabled: { type: boolean }
        timeZone: { type: [string, "null"], description: "Null while it follows the latest device." }
        appTimeZone: { type: string, description: For a user whose devices name none either. }
        pausedUntil: { type: [string, "null"], format: date-time, description: Null once the pause is over. }
        quietHours: { type: array, items: { $ref: "#/components/schemas/QuietWindow" } }
        allowTimeSensitive: { type: boolean }
        channels: { $ref: "#/components/schemas/ChannelSwitches" }
        categories:
          type: array
          items:
            type: object
            required: [name, title, mandatory, enabled, sound, channels, caps]
            properties:
              name: { type: string }
              title: { type: string }
              description: { type: string }
              mandatory: { type: boolean }
              enabled: { type: boolean }
              sound: { type: boolean }
              channels: { $ref: "#/components/schemas/ChannelSwitches" }
              caps: { type: array, items: { $ref: "#/components/schemas/FrequencyCap" } }
    Mute:
      type: object
      required: [type, id]
      properties:
        type: { type: string, enum: [thread, sender] }
        id: { type: string }
        until: { type: string, format: date-time }
