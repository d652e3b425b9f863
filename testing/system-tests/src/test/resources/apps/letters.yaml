belfry:
  apps:
    letters: { simulated: [apns] }
