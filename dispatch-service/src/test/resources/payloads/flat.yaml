- case: a direct message, to an FCM token of unknown platform
  notification:
    category: chat-message
    thread: conv-1
    body: Hi
    sender: { id: user-7, name: Sam }
    data: { screen: Chat }
  apns:
    body:
      aps: &aps { alert: { title: Sam, body: Hi }, sound: dm.aiff, thread-id: conv-1, mutable-content: 1 }
      <<: &keys
        { screen: Chat, notificationId: n1, category: chat-message, senderId: user-7, senderName: Sam, conversationId: conv-1 }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Sam, body: Hi }
        data: *keys
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, sound: dm.aiff } }
        apns:
          headers: { apns-push-type: alert, apns-priority: "10", apns-expiration: "1800086400" }
          # FCM itself puts the data beside aps.
          payload: { aps: *aps }

- case: a group message with a title of its own
  platform: android
  notification:
    category: chat-message
    title: New message
    body: Hi
    sender: { name: Sam }
    group: { id: g1, name: Squad }
  apns:
    body:
      aps: { alert: { title: New message, body: Hi }, sound: dm.aiff, mutable-content: 1 }
      <<: &group { notificationId: n1, category: chat-message, senderName: Sam, conversationId: g1, groupName: Squad }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: New message, body: Hi }
        data: *group
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, sound: dm.aiff } }

- case: a silent push
  notification: { kind: silent, data: { cursor: 7 } }
  apns:
    body: { aps: { content-available: 1 }, cursor: 7, notificationId: n1 }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { cursor: "7", notificationId: n1 }
        android: { priority: normal, ttl: 86400s }
        apns:
          headers: { apns-push-type: background, apns-priority: "5", apns-expiration: "1800086400" }
          payload: { aps: { content-available: 1 } }

- case: a call
  notification: { kind: voip, title: Sam, ttl: 10, data: { callId: c1 } }
  apns:
    body: { aps: {}, <<: &call { callId: c1, notificationId: n1, kind: voip, title: Sam } }
  fcm:
    body:
      message: { token: DEVICE_TOKEN, data: *call, android: { priority: high, ttl: 10s } }

- case: a Live Activity is updated
  notification: { kind: live-activity, liveActivity: { event: update, contentState: { score: 2 } } }
  apns:
    body: { aps: { event: update, timestamp: 1800000000, content-state: { score: 2 } }, notificationId: n1 }

- case: data that would replace aps
  notification: { body: Hi, data: { aps: 1 } }
  apns: { failure: reserved-data-key }
