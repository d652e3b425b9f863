belfry:
  console: { simulator-url: "${simulator}" }
  avatars: { allow-private-hosts: [127.0.0.1] }
  apps:
    api-tour:
      simulated: [apns, fcm]
      categories:
        chat: { android-channel: chat, sound: dm.aiff, count-badge: true, cap: { limit: 1000, per: 1s } }
    api-mutations:
      simulated: [apns, fcm]
      categories:
        chat: { android-channel: chat, sound: dm.aiff, count-badge: true }
    api-topics: { simulated: [apns] }
