# A credential remembers its latest answers, so each test has one to itself.
belfry:
  apps:
    guarded-denied: { simulated: [apns, fcm, expo, web-push] }
    guarded-forbidden: { simulated: [apns] }
    guarded-wrong: { simulated: [apns] }
    guarded-many: { simulated: [apns, fcm, web-push] }
    guarded-probed: { simulated: [apns, web-push] }
    guarded-hanging:
      simulated: [web-push]
      web-push: { limits: { max-in-flight: 20, timeout: 5m } }
    guarded-old-key: { simulated: [web-push] }
    guarded-platform:
      simulated: [expo]
      expo: { receipt-delay: 500ms }
    guarded-ownerless: { simulated: [apns] }
