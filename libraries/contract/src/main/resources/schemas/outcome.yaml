title: Outcome
description: One step in a notification's history. It may be published more than once.
type: object
required: [app, notificationId, status, at]
properties:
  app: { type: string }
  notificationId: { type: string }
  user: { type: string }
  deviceId: { type: string }
  provider: { enum: [apns, fcm, expo, web-push, email, sms, inbox] }
  status: { enum: [rejected, scheduled, held, retrying, suppressed, accepted, failed, expired, cancelled, received, opened] }
  reason: { type: string, description: "A fixed word that says why, such as `quiet-hours`." }
  detail: { type: string, description: "The provider's own code, or the preference or field concerned." }
  at: { type: string, format: date-time }
  until: { type: string, format: date-time, description: "When a waiting notification is looked at again." }
