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
  topic: { type: string, description: "The topic that the original belongs to." }
  key: { type: string }
  original: { type: string, description: "The original record's value. Absent if that was null." }
  encoding: { enum: [utf-8, base64] }
  partition: { type: integer, description: "The record's partition, if it was read from Kafka." }
  offset: { type: integer, description: "Its offset there." }
  size: { type: integer, description: "The whole record's size in bytes. Of a very large one, `original` is only the start." }
  replayable:
    type: boolean
    description: False if the original is only its start, is a timer's payload, or was refused by Kafka. Absent means true.
