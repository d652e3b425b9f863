belfry:
  avatars:
    allow-private-hosts: [127.0.0.1]
    # Patient, because other tests keep the machine busy.
    max-wait: 20s
    fetch-timeout: 60s
  apps:
    avatars:
      simulated: [apns, fcm]
    avatars-cleared: {}
    avatars-default:
      default-avatar-file: ${resource:avatars/default.png}
