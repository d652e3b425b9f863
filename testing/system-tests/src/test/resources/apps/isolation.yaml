belfry:
  apps:
    shop:
      simulated: [apns, sms]
      categories:
        like: { count-badge: true }
        follow:
          digest: { window: 1h, body: "{{count}} followers" }
    bank: { simulated: [apns] }
