title: Notification
description: What a backend asks for. At most 512 KiB, nested at most 32 deep. A number has at most 1,000 digits, and an exponent from -9,999 to 9,999. A null counts as absent, and enum values are also read in other letter cases.
type: object
required: [to]
additionalProperties: false
properties:
  id: { type: [string, integer], maxLength: 200, description: "The idempotency key within the app. Generated if absent." }
  app: { type: [string, integer], description: "Without it, the API key's app, or on Kafka the default app." }
  to:
    type: object
    minProperties: 1
    maxProperties: 1
    additionalProperties: false
    properties:
      users: { type: array, minItems: 1, maxItems: 10000, items: { type: [string, integer], minLength: 1, maxLength: 512 } }
      topic: { type: [string, integer], maxLength: 512 }
      segment: { type: object, minProperties: 1, maxProperties: 20, additionalProperties: { type: [string, number, boolean] } }
      everyone: { const: true }
      devices:
        type: array
        minItems: 1
        maxItems: 10000
        items:
          type: object
          required: [provider, token]
          additionalProperties: false
          properties:
            provider: { enum: [apns, fcm, expo, web-push, email, sms] }
            token: { type: string }
            environment: { enum: [production, sandbox] }
            keys:
              type: object
              required: [p256dh, auth]
              properties: { p256dh: { type: string }, auth: { type: string } }
  kind: { enum: [alert, silent, voip, live-activity], default: alert }
  title: { type: string }
  subtitle: { type: string }
  body: { type: string }
  template: { type: [string, integer], maxLength: 200 }
  variables: { type: object }
  localization:
    type: object
    description: Keys into the app's own string tables.
    additionalProperties: false
    properties:
      titleKey: { type: string }
      titleArgs: { type: array, maxItems: 50, items: { type: [string, number] } }
      subtitleKey: { type: string }
      subtitleArgs: { type: array, maxItems: 50, items: { type: [string, number] } }
      bodyKey: { type: string }
      bodyArgs: { type: array, maxItems: 50, items: { type: [string, number] } }
  category: { type: [string, integer], maxLength: 200 }
  thread: { type: [string, integer], maxLength: 512 }
  sender:
    type: object
    additionalProperties: false
    properties: { id: { type: [string, integer] }, name: { type: string }, avatarUrl: { type: string } }
  group:
    type: object
    additionalProperties: false
    properties: { id: { type: [string, integer] }, name: { type: string }, avatarUrl: { type: string } }
  link: { type: string }
  imageUrl: { type: string, pattern: "^https?://" }
  videoUrl: { type: string, pattern: "^https?://" }
  actions: { type: string, description: "The device's action category." }
  data: { type: object }
  urgency: { enum: [low, normal, time-sensitive, critical], default: normal }
  sound:
    description: A file name, `default` (true) or `none` (false).
    type: [string, boolean, object]
    additionalProperties: false
    properties: { name: { type: string }, volume: { type: number, minimum: 0, maximum: 1 } }
  soundVolume: { type: number, minimum: 0, maximum: 1 }
  badge: { type: integer, minimum: 0 }
  collapseKey: { type: [string, integer], maxLength: 512 }
  ttl: { type: integer, minimum: 0, maximum: 2419200, description: "Seconds from when it is due. 0 is one try, now or never." }
  sendAt: { type: string, format: date-time }
  sendAtLocal: { type: string, description: "A date and time with no offset, read in each user's zone." }
  route:
    type: object
    required: [channels]
    additionalProperties: false
    properties:
      mode: { enum: [all, first], default: all }
      channels: { type: array, minItems: 1, items: { enum: [push, inbox, email, sms] } }
      escalateAfter: { type: integer, minimum: 1, maximum: 2419200 }
  liveActivity:
    type: object
    required: [event]
    additionalProperties: false
    properties:
      event: { enum: [start, update, end] }
      activityId: { type: [string, integer] }
      contentState: { type: object }
      attributesType: { type: string }
      attributes: { type: object }
      timestamp: { type: [string, number], description: "RFC 3339 or epoch seconds, as are the two dates." }
      staleDate: { type: [string, number] }
      dismissalDate: { type: [string, number] }
      relevanceScore: { type: number }
  apns: { type: object, description: "Merged over the rendered APNs payload." }
  fcm: { type: object, description: "Merged over the rendered FCM message." }
  expo: { type: object, description: "Merged over the rendered Expo message." }
