- case: a like, on the channel that is named after its reason
  platform: android
  notification:
    to: { users: ["did:plc:alice"] }
    category: like
    title: Sam liked your post
    data: { uri: "at://did:plc:sam/app.bsky.feed.like/1", subject: "at://did:plc:alice/app.bsky.feed.post/2" }
  apns:
    body:
      aps: { alert: { title: Sam liked your post }, mutable-content: 1 }
      <<: &like
        reason: like
        recipientDid: did:plc:alice
        uri: at://did:plc:sam/app.bsky.feed.like/1
        subject: at://did:plc:alice/app.bsky.feed.post/2
        notificationId: n1
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Sam liked your post }
        data: { <<: *like, channelId: like }
        android: { priority: high, ttl: 86400s, notification: { channel_id: like } }

- case: a direct message, which the Android app draws itself
  platform: android
  notification:
    to: { users: ["did:plc:alice"] }
    category: chat-message
    thread: convo-1
    body: Hi
    sender: { id: sam.example.com, name: Sam, avatarUrl: "https://example.com/sam.jpg" }
    data: { messageId: m1 }
  apns:
    body:
      aps: { alert: { title: Sam, body: Hi }, thread-id: convo-1, mutable-content: 1 }
      <<: &chat
        reason: chat-message
        recipientDid: did:plc:alice
        convoId: convo-1
        messageId: m1
        messageKind: message
        senderHandle: sam.example.com
        senderDisplayName: Sam
        senderAvatarUrl: https://example.com/sam.jpg
        notificationId: n1
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { <<: *chat, title: Sam, message: Hi }
        android: { priority: high, ttl: 86400s }

- case: a group message
  notification:
    to: { users: ["did:plc:alice"] }
    category: chat-message
    thread: convo-2
    body: Hi
    sender: { name: Sam }
    group: { name: Squad, avatarUrl: "https://example.com/squad.jpg" }
  apns:
    body:
      aps: { alert: { title: Squad, body: "Sam: Hi" }, thread-id: convo-2, mutable-content: 1 }
      reason: chat-message
      recipientDid: did:plc:alice
      convoId: convo-2
      convoKind: group
      convoGroupName: Squad
      convoAvatarUrl: https://example.com/squad.jpg
      messageKind: message
      senderDisplayName: Sam
      notificationId: n1

- case: a silent push that marks things read
  platform: android
  notification: { to: { users: ["did:plc:alice"] }, kind: silent, category: mark-read-generic, collapseKey: mark-read-generic }
  apns:
    body:
      aps: { content-available: 1 }
      <<: &read { reason: mark-read-generic, recipientDid: "did:plc:alice", notificationId: n1 }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: *read
        android: { priority: normal, ttl: 86400s, collapse_key: mark-read-generic }

- case: a call
  notification: { to: { users: ["did:plc:alice"] }, kind: voip }
  apns:
    body: { aps: {}, <<: &call { kind: voip, recipientDid: "did:plc:alice", notificationId: n1 } }
  fcm:
    body:
      message: { token: DEVICE_TOKEN, data: *call, android: { priority: high, ttl: 30s } }

- case: a Live Activity is updated
  notification:
    { to: { users: ["did:plc:alice"] }, kind: live-activity, liveActivity: { event: update, contentState: { score: 2 } } }
  apns:
    body:
      aps: { event: update, timestamp: 1800000000, content-state: { score: 2 } }
      recipientDid: did:plc:alice
      notificationId: n1
