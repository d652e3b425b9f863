belfry:
  apps:
    extremes:
      simulated: [apns]
