# The style for expo-notifications with native tokens. Expo's own service is in providers.yaml.

- case: a direct message
  platform: android
  notification:
    category: chat-message
    body: Hi
    actions: reply
    sender: { name: Sam }
    data: { chat: { id: 1 } }
  apns:
    body:
      aps: { alert: { title: Sam, body: Hi }, sound: dm.aiff, category: reply, mutable-content: 1 }
      body: { chat: { id: 1 }, notificationId: n1, category: chat-message, senderName: Sam }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Sam, body: Hi }
        data:
          body: '{"chat":{"id":1},"notificationId":"n1","category":"chat-message","senderName":"Sam"}'
          categoryId: reply
          channelId: chat-messages
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, sound: dm.aiff } }

- case: a group message, to iOS through FCM
  platform: ios
  notification: { category: chat-message, body: Hi, sender: { name: Sam }, group: { name: Squad } }
  apns:
    body: &group
      aps: { alert: { title: Squad, body: "Sam: Hi" }, sound: dm.aiff, mutable-content: 1 }
      body: { notificationId: n1, category: chat-message, senderName: Sam, groupName: Squad }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Squad, body: "Sam: Hi" }
        apns:
          headers: { apns-push-type: alert, apns-priority: "10", apns-expiration: "1800086400" }
          payload: *group

- case: a silent push, whose keys FCM never sees
  platform: android
  notification: { kind: silent, data: { from: Sam } }
  apns:
    body: { aps: { content-available: 1 }, body: { from: Sam, notificationId: n1 } }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { body: '{"from":"Sam","notificationId":"n1"}' }
        android: { priority: normal, ttl: 86400s }

- case: a call, whose title the library must not draw
  notification: { kind: voip, title: Sam }
  apns:
    body: { aps: {}, body: { notificationId: n1, kind: voip, title: Sam } }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { body: '{"notificationId":"n1","kind":"voip","title":"Sam"}' }
        android: { priority: high, ttl: 30s }

- case: a Live Activity is updated
  notification: { kind: live-activity, liveActivity: { event: update, contentState: { score: 2 } } }
  apns:
    body: { aps: { event: update, timestamp: 1800000000, content-state: { score: 2 } }, body: { notificationId: n1 } }
