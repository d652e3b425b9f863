# Each case is a notification and what each provider is sent for it, at the epoch second 1800000000.
# The app is named after the file unless a case names one. Headers are compared where they are given.

- case: a direct message
  platform: android
  notification:
    category: chat-message
    thread: conv-1
    body: Hi
    sender: { id: user-7, name: Sam, avatarUrl: "https://example.com/sam.jpg" }
    link: myapp://chat/1
    data: { screen: Chat }
  apns:
    headers: { apns-topic: com.example.app, apns-push-type: alert, apns-priority: "10", apns-expiration: "1800086400" }
    body:
      aps: { alert: { title: Sam, body: Hi }, sound: dm.aiff, thread-id: conv-1, mutable-content: 1 }
      data: &direct
        screen: Chat
        notificationId: n1
        category: chat-message
        link: myapp://chat/1
        senderId: user-7
        senderName: Sam
        senderAvatar: https://example.com/sam.jpg
        conversationId: conv-1
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Sam, body: Hi }
        data: *direct
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, sound: dm.aiff } }

- case: a group message, to an FCM token of unknown platform
  notification:
    category: chat-message
    thread: conv-2
    body: Who's coming?
    sender: { id: user-7, name: Sam }
    group: { name: Fitness Squad, avatarUrl: "https://example.com/squad.jpg" }
  apns:
    body: &group
      aps:
        alert: { title: Fitness Squad, body: "Sam: Who's coming?" }
        sound: dm.aiff
        thread-id: conv-2
        mutable-content: 1
      data: &groupKeys
        notificationId: n1
        category: chat-message
        senderId: user-7
        senderName: Sam
        conversationId: conv-2
        groupName: Fitness Squad
        groupAvatar: https://example.com/squad.jpg
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Fitness Squad, body: "Sam: Who's coming?" }
        data: *groupKeys
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, sound: dm.aiff } }
        apns:
          headers: { apns-push-type: alert, apns-priority: "10", apns-expiration: "1800086400" }
          payload: *group

- case: a silent push, which on iOS stays at priority 5 however urgent
  platform: android
  notification: { kind: silent, urgency: time-sensitive, sound: ping.aiff, badge: 3, data: { sync: true } }
  apns:
    headers: { apns-topic: com.example.app, apns-push-type: background, apns-priority: "5", apns-expiration: "1800086400" }
    body: { aps: { content-available: 1 }, data: { sync: true, notificationId: n1 } }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { sync: "true", notificationId: n1 }
        android: { priority: high, ttl: 86400s }

- case: a call
  notification: { kind: voip, sender: { id: user-7, name: Sam }, data: { callId: c1 } }
  apns:
    headers: { apns-topic: com.example.app.voip, apns-push-type: voip, apns-priority: "10", apns-expiration: "1800000030" }
    body:
      aps: {}
      data: &call { callId: c1, notificationId: n1, senderId: user-7, senderName: Sam, kind: voip, title: Sam }
  fcm:
    body:
      message: { token: DEVICE_TOKEN, data: *call, android: { priority: high, ttl: 30s } }

- case: a Live Activity starts
  notification:
    kind: live-activity
    title: Order 12
    body: On its way
    liveActivity: { event: start, attributesType: Order, attributes: { number: 12 }, contentState: { minutes: 20 } }
  apns:
    headers:
      { apns-topic: com.example.app.push-type.liveactivity, apns-push-type: liveactivity, apns-priority: "10", apns-expiration: "1800086400" }
    body:
      aps:
        event: start
        timestamp: 1800000000
        attributes-type: Order
        attributes: { number: 12 }
        content-state: { minutes: 20 }
        alert: { title: Order 12, body: On its way, sound: default }
      data: { notificationId: n1 }
  fcm: { failure: unsupported-kind }

- case: a Live Activity is updated quietly
  notification:
    kind: live-activity
    urgency: low
    liveActivity: { event: update, contentState: { minutes: 5 }, staleDate: 1800000600, relevanceScore: 75.5 }
  apns:
    headers:
      { apns-topic: com.example.app.push-type.liveactivity, apns-push-type: liveactivity, apns-priority: "5", apns-expiration: "1800086400" }
    body:
      aps: { event: update, timestamp: 1800000000, content-state: { minutes: 5 }, stale-date: 1800000600, relevance-score: 75.5 }
      data: { notificationId: n1 }

- case: a Live Activity ends
  notification:
    kind: live-activity
    liveActivity: { event: end, contentState: { minutes: 0 }, dismissalDate: "2027-01-15T09:00:00Z" }
  apns:
    body:
      aps: { event: end, timestamp: 1800000000, content-state: { minutes: 0 }, dismissal-date: 1800003600 }
      data: { notificationId: n1 }
