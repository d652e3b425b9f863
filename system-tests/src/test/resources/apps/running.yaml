belfry:
  apps:
    running:
      simulated: [apns, fcm]
