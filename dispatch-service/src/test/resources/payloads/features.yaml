- case: media, actions, a badge and a collapse key
  app: standard
  notification:
    category: like
    title: Goal
    subtitle: Second half
    body: 2 to 1
    imageUrl: https://example.com/goal.jpg
    videoUrl: https://example.com/goal.mp4
    actions: match
    badge: 0
    collapseKey: match-9
    ttl: 60
  apns:
    headers:
      { apns-topic: com.example.app, apns-push-type: alert, apns-priority: "10", apns-expiration: "1800000060", apns-collapse-id: match-9 }
    body: &media
      aps: { alert: { title: Goal, subtitle: Second half, body: 2 to 1 }, badge: 0, category: match, mutable-content: 1 }
      data: &mediaKeys
        { notificationId: n1, category: like, imageUrl: "https://example.com/goal.jpg", videoUrl: "https://example.com/goal.mp4" }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Goal, body: 2 to 1, image: "https://example.com/goal.jpg" }
        data: { <<: *mediaKeys, subtitle: Second half, actions: match }
        android:
          priority: high
          ttl: 60s
          collapse_key: match-9
          notification: { channel_id: like, tag: match-9, notification_count: 0 }
        apns:
          headers: { apns-push-type: alert, apns-priority: "10", apns-expiration: "1800000060", apns-collapse-id: match-9 }
          payload: *media
          fcm_options: { image: "https://example.com/goal.jpg" }

- case: a critical alert, now or never
  app: standard
  platform: android
  notification: { body: Smoke, urgency: critical, sound: { name: alarm.caf, volume: 0.5 }, ttl: 0 }
  apns:
    headers: { apns-topic: com.example.app, apns-push-type: alert, apns-priority: "10", apns-expiration: "0" }
    body:
      aps: { alert: { body: Smoke }, interruption-level: critical, sound: { critical: 1, name: alarm.caf, volume: 0.5 } }
      data: { notificationId: n1 }
  fcm:
    warnings: [no-channel]
    body:
      message:
        token: DEVICE_TOKEN
        notification: { body: Smoke }
        data: { notificationId: n1 }
        android: { priority: high, ttl: 0s, notification: { sound: alarm.caf, notification_priority: PRIORITY_MAX } }

- case: low urgency, with localisation keys
  app: standard
  platform: android
  notification:
    category: like
    urgency: low
    localization: { titleKey: SALE, bodyKey: SALE_OFF, bodyArgs: [20, shoes] }
  apns:
    headers: { apns-topic: com.example.app, apns-push-type: alert, apns-priority: "5", apns-expiration: "1800086400" }
    body:
      aps: { alert: { title-loc-key: SALE, loc-key: SALE_OFF, loc-args: ["20", shoes] }, interruption-level: passive }
      data: { notificationId: n1, category: like }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: {}
        data: { notificationId: n1, category: like }
        android:
          priority: normal
          ttl: 86400s
          notification:
            { channel_id: like, notification_priority: PRIORITY_LOW, title_loc_key: SALE, body_loc_key: SALE_OFF, body_loc_args: ["20", shoes] }

- case: a badge alone shows nothing and wakes nobody
  app: standard
  platform: android
  notification: { badge: 4 }
  apns:
    body: { aps: { badge: 4 }, data: { notificationId: n1 } }
  fcm:
    body:
      message: { token: DEVICE_TOKEN, data: { notificationId: n1, badge: "4" }, android: { priority: normal, ttl: 86400s } }

- case: raw overrides add, replace and remove
  app: standard
  platform: android
  notification:
    category: chat-message
    title: Old
    body: Hi
    apns: { aps: { alert: { title: New }, sound: null, relevance-score: 0.75 }, own: [1] }
    fcm: { android: { notification: { color: "#ff0000", sound: null } }, data: { count: 2 } }
  apns:
    body:
      aps: { alert: { title: New, body: Hi }, relevance-score: 0.75 }
      data: { notificationId: n1, category: chat-message }
      own: [1]
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Old, body: Hi }
        data: { notificationId: n1, category: chat-message, count: "2" }
        android: { priority: high, ttl: 86400s, notification: { channel_id: chat-messages, color: "#ff0000" } }

- case: a raw override cannot redirect the push
  app: standard
  notification: { body: Hi, fcm: { topic: news } }
  fcm: { failure: invalid-payload }

- case: payload-keys move Belfry's keys and the data's
  app: moved
  platform: android
  notification: { body: Hi, sound: none, link: "myapp://a", imageUrl: "https://example.com/a.jpg", data: { from: Sam } }
  apns:
    body:
      aps: { alert: { body: Hi }, mutable-content: 1 }
      data: { notificationId: n1, url: "myapp://a" }
      _st: { image_url: "https://example.com/a.jpg" }
      sentBy: Sam
  fcm:
    warnings: [no-channel]
    body:
      message:
        token: DEVICE_TOKEN
        notification: { body: Hi, image: "https://example.com/a.jpg" }
        data: { notificationId: n1, url: "myapp://a", _st: '{"image_url":"https://example.com/a.jpg"}', sentBy: Sam }
        android: { priority: high, ttl: 86400s, notification: {} }

- case: the data's own key wins, and a picture in it starts no extension
  app: standard
  notification: { body: Hi, sound: none, link: "myapp://a", data: { link: mine, imageUrl: "https://example.com/a.jpg" } }
  apns:
    warnings: [no-mutable-content, key-shadowed]
    body:
      aps: { alert: { body: Hi } }
      data: { link: mine, imageUrl: "https://example.com/a.jpg", notificationId: n1 }

- case: a further bundle id
  app: standard
  bundleId: com.example.app.Clip
  notification: { kind: voip }
  apns:
    headers: { apns-topic: com.example.app.Clip.voip, apns-push-type: voip, apns-priority: "10", apns-expiration: "1800000030" }
    body: { aps: {}, data: { notificationId: n1, kind: voip } }

- case: a bundle id that the app does not have
  app: standard
  bundleId: com.example.other
  notification: { body: Hi }
  apns: { failure: unknown-bundle-id }

- case: the sandbox's own topic
  app: standard
  notification: { to: { devices: [{ provider: apns, token: ab12, environment: sandbox }] }, kind: silent, title: Unseen }
  apns:
    warnings: [text-ignored]
    headers: { apns-topic: com.example.app.dev, apns-push-type: background, apns-priority: "5", apns-expiration: "1800086400" }
    body: { aps: { content-available: 1 }, data: { notificationId: n1 } }

- case: a call cannot reach iOS through FCM
  app: standard
  platform: ios
  notification: { kind: voip }
  fcm: { failure: unsupported-kind }

- case: a browser behind FCM
  app: standard
  platform: web
  notification: { body: Hi, sender: { name: Sam, avatarUrl: "https://example.com/sam.jpg" }, ttl: 60 }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        notification: { title: Sam, body: Hi }
        data: { notificationId: n1, senderName: Sam, senderAvatar: "https://example.com/sam.jpg" }
        webpush: { headers: { TTL: "60", Urgency: high }, notification: { icon: "https://example.com/sam.jpg" } }

- case: an override lets an Android app draw the alert itself
  app: flat
  platform: android
  notification:
    category: chat-message
    body: Hi
    fcm: { notification: null, android: { notification: null }, data: { text: Hi } }
  fcm:
    body:
      message:
        token: DEVICE_TOKEN
        data: { notificationId: n1, category: chat-message, text: Hi }
        android: { priority: high, ttl: 86400s }
