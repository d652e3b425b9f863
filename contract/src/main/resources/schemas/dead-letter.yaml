title: DeadLetter
description: Something that an operator could mend and replay.
type: object
required: [id, reason, detail, at, topic, encoding]
properties:
  id: { type: string, format: uuid, description: "The same for every copy of one failure." }
  app: { type: string }
  notificationId: { type: string }
  user: { type: string }
  deviceId: { type: string }
  provider: { enum: [apns, fcm, expo, web-push, email, sms, inbox] }
  reason: { type: string }
  detail: { type: string }
  at: { type: string, format: date-time }
  topic: { type: string, description: "Where a replay publishes the original." }
  key: { type: string }
  original: { type: string, description: "The original record's value. Absent if that was null." }
  encoding: { enum: [utf-8, base64] }
