belfry:
  apps:
    app:
      time-zone: Asia/Tokyo
      categories:
        chat-message:
          { android-channel: chat-messages, muted-android-channel: chat-messages-muted, sound: dm.aiff }
        like: { android-channel: like, count-badge: true }
        mention: { android-channel: mention, pass-thread-mutes: true }
        reminder: { android-channel: reminders, sound: bell.aiff, sound-enabled: false }
        news: { enabled: false }
        security: { mandatory: true, sound: default }
        offer: { count-badge: true, cap: { limit: 2, per: 1h } }
        orders: { route: { mode: first, channels: [push, sms, email], escalate-after: 5m } }
        comment: { digest: { window: 10m, per-thread: true, body: "{{count}} comments" } }
        follow:
          count-badge: true
          digest:
            window: 10m
            title: "{{count}} new followers"
            body: "{{sender}} and {{ others }} others follow you"
            locales:
              de: { body: "{{sender}} und {{others}} weitere folgen dir", unknown-sender: Jemand }
