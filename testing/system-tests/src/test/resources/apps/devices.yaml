belfry:
  devices:
    max-topics-per-user: 20
  apps:
    devices:
      simulated: [apns, fcm]
      bundle-ids: [com.example.devices.Clip]
    devices-neighbour: { simulated: [apns, fcm] }
    devices-shared: { simulated: [apns], shared-devices: true }
    # Each of these is some test's alone, since it sends to or exports all of an app's devices.
    devices-everyone: { simulated: [apns, fcm] }
    devices-exported: {}
    devices-from-csv: {}
    devices-from-jsonl: {}
    devices-keys:
      api-key: [devices-key-being-retired, devices-key-taking-over]
      user-tokens:
        jwks-url: http://127.0.0.1:${port:devices-jwks}/keys
        issuer: login
        audience: push
    devices-rationed:
      user-tokens: { requests-per-minute: 3 }
