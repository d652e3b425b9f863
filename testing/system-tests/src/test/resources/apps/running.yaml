belfry:
  apps:
    running:
      simulated: [apns, fcm]
      categories:
        chat-message: { android-channel: chat-messages, sound: dm.aiff }
    running-neighbour:
      simulated: [apns]
    running-commands:
      simulated: [apns, fcm]
    running-revoked:
      simulated: [apns]
