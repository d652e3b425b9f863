belfry:
  apps:
    outages:
      simulated: [apns]
