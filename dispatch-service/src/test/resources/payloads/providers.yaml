- case: a message
  app: standard
  notification:
    to: { users: [alice] }
    category: chat-message
    thread: conv-1
    body: Tom & Jerry's <3
    sender: { name: Sam, avatarUrl: "https://example.com/sam.jpg" }
    link: https://example.com/chat?a=1&b=2
    badge: 2
    ttl: 600
  expo:
    body:
      to: ExponentPushToken[xxxxxxxxxxxxxxxxxxxxxx]
      title: Sam
      body: Tom & Jerry's <3
      sound: dm.aiff
      badge: 2
      channelId: chat-messages
      threadId: conv-1
      mutableContent: true
      priority: high
      ttl: 600
      data: &keys
        notificationId: n1
        category: chat-message
        link: https://example.com/chat?a=1&b=2
        senderName: Sam
        senderAvatar: https://example.com/sam.jpg
        conversationId: conv-1
  web-push:
    headers: { TTL: "600", Urgency: high }
    body: { title: Sam, body: "Tom & Jerry's <3", icon: "https://example.com/sam.jpg", appBadge: 2, data: *keys }
  sms:
    body:
      To: "+15555550100"
      From: "+15005550006"
      Body: "Sam\nTom & Jerry's <3\nhttps://example.com/chat?a=1&b=2"
      ValidityPeriod: "600"

- case: an email to an address that belongs to no user
  app: standard
  notification:
    to: { devices: [{ provider: email, token: ada@example.com }] }
    title: Tom & Jerry's <3
    body: "One\nTwo"
    link: https://example.com/?a=1&b=2
  email:
    body:
      subject: Tom & Jerry's <3
      text: "One\nTwo\n\nhttps://example.com/?a=1&b=2"
      html: |-
        <!doctype html>
        <html><body dir="auto" style="font-family:sans-serif;line-height:1.5;max-width:40em">
        <h2>Tom &amp; Jerry&#39;s &lt;3</h2>
        <p>One<br>
        Two</p>
        <p><a href="https://example.com/?a=1&amp;b=2">https://example.com/?a=1&amp;b=2</a></p>
        </body></html>

- case: a critical alert with a picture and Expo's own fields
  app: standard
  platform: ios
  notification:
    body: Smoke
    urgency: critical
    imageUrl: https://example.com/hall.jpg
    actions: alarm
    collapseKey: hall
    expo: { relevanceScore: 1 }
  expo:
    body:
      to: ExponentPushToken[xxxxxxxxxxxxxxxxxxxxxx]
      body: Smoke
      interruptionLevel: critical
      sound: { critical: true, name: default, volume: 1.0 }
      categoryId: alarm
      collapseId: hall
      tag: hall
      richContent: { image: "https://example.com/hall.jpg" }
      mutableContent: true
      relevanceScore: 1
      priority: high
      ttl: 86400
      data: { notificationId: n1, imageUrl: "https://example.com/hall.jpg" }

- case: a silent push
  app: standard
  notification: { kind: silent, urgency: low, data: { cursor: 7 } }
  expo:
    body:
      to: ExponentPushToken[xxxxxxxxxxxxxxxxxxxxxx]
      contentAvailable: true
      _contentAvailable: true
      priority: normal
      ttl: 86400
      data: { cursor: 7, notificationId: n1 }
  web-push:
    warnings: [nothing-shown]
    headers: { TTL: "86400", Urgency: low }
    body: { data: { cursor: 7, notificationId: n1 } }
  email: { failure: unsupported-kind }
  sms: { failure: unsupported-kind }

- case: a badge is no message
  app: standard
  notification: { badge: 1 }
  email: { failure: no-text }
  sms: { failure: no-text }

- case: a Live Activity
  app: standard
  notification: { kind: live-activity, liveActivity: { event: end } }
  expo: { failure: unsupported-kind }
  web-push: { failure: unsupported-kind }
