# Faults and counts are scripted by app, so each test that needs them has an app to itself.
belfry:
  apps:
    dispatch: { simulated: [apns, fcm] }
    dispatch-letters: { simulated: [apns, fcm] }
    dispatch-certificate: { simulated: [apns-certificate] }
    dispatch-goaway: { simulated: [apns, fcm] }
    dispatch-expiring: { simulated: [apns, fcm] }
    dispatch-revoked: { simulated: [apns, fcm] }
    dispatch-rotated: { simulated: [apns, fcm] }
    dispatch-misdirected: { simulated: [apns] }
    dispatch-cleanup: { simulated: [apns] }
    dispatch-outage: { simulated: [apns, fcm] }
    dispatch-restart: { simulated: [fcm] }
    dispatch-hanging:
      simulated: [apns, fcm]
      apns: { limits: { timeout: 5s } }
      fcm: { limits: { timeout: 5s } }
    dispatch-slow:
      simulated: [apns]
      apns: { limits: { timeout: 90s } }
    dispatch-streams:
      simulated: [fcm]
      fcm: { connections: 2 }
    dispatch-limited:
      simulated: [apns]
      apns: { limits: { per-second: 20 } }
    dispatch-bounded:
      simulated: [apns]
      apns: { limits: { max-in-flight: 8 } }
    dispatch-replicas:
      simulated: [apns]
      apns: { limits: { max-in-flight: 40 } }
    dispatch-unreachable:
      simulated: [apns]
      apns: { url: "https://127.0.0.1:${port:dispatch-unreachable}" }
    # The same again, for the tests that both FCM transports must pass.
    dispatch-sdk: { simulated: [fcm], fcm: { transport: sdk } }
    dispatch-goaway-sdk: { simulated: [fcm], fcm: { transport: sdk } }
    dispatch-expiring-sdk: { simulated: [fcm], fcm: { transport: sdk } }
    dispatch-revoked-sdk: { simulated: [fcm], fcm: { transport: sdk } }
    dispatch-rotated-sdk: { simulated: [fcm], fcm: { transport: sdk } }
    dispatch-hanging-sdk: { simulated: [fcm], fcm: { transport: sdk, limits: { timeout: 5s } } }
    dispatch-streams-sdk: { simulated: [fcm], fcm: { transport: sdk, connections: 2 } }
