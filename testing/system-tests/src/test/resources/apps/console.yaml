belfry:
  console: { simulator-url: "${simulator}" }
  apps:
    console:
      simulated: [apns]
    console-other: {}
