belfry:
  preferences:
    max-mutes: 25
    unsubscribe-secret: an-unsubscribe-secret-for-tests-only
  apps:
    preferences:
      simulated: [apns, fcm, sms]
      time-zone: Asia/Tokyo
      categories:
        chat-message:
          title: Messages
          android-channel: chat-messages
          muted-android-channel: chat-messages-muted
          sound: dm.aiff
        like: { android-channel: like, count-badge: true }
        mention: { android-channel: mention, pass-thread-mutes: true }
        news: { title: "News & <offers>", enabled: false, route: { channels: [push, email] } }
        security: { mandatory: true, sound: default }
        offer: { cap: { limit: 2, per: 1h } }
        follow:
          count-badge: true
          digest: { window: 1h, title: "{{count}} followers", body: "{{sender}} and {{others}} others follow you" }
        repost:
          digest: { window: 5s, body: "{{count}} reposts" }
        orders:
          route: { mode: first, channels: [push, sms, email] }
    preferences-other:
      simulated: [apns]
    preferences-failover:
      simulated: [apns, sms]
      email: { from: orders@example.com }
      categories:
        orders:
          route: { mode: first, channels: [push, sms, email], escalate-after: 1h }
