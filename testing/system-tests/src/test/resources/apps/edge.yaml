belfry:
  apps:
    edge:
      simulated: [apns]
      backend-only:
        topics: [staff, "plan-*"]
        attributes: [plan, "org.*"]
    # Its test leaves requests unfinished.
    edge-careless: {}
    edge-busy: {}
    edge-restored: {}
    edge-pages: {}
