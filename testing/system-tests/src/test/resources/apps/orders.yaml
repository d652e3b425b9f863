belfry:
  apps:
    orders: { simulated: [apns] }
