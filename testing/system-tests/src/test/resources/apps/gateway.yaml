belfry:
  apps:
    sending:
      simulated: [apns, fcm]
    sending-other:
      simulated: [apns]
    history-stats:
      simulated: [apns]
    templates:
      simulated: [apns, fcm, sms]
    inbox:
      simulated: [apns]
    expo-api:
      simulated: [apns, fcm, expo]
      payload-style: expo
    webhooks:
      simulated: [apns]
      webhooks:
        all:
          url: "http://127.0.0.1:${port:webhooks}/all"
          secret: [whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=, whsec_ZmVkY2JhOTg3NjU0MzIxMGZlZGNiYTk4NzY1NDMyMTA=]
          first-delay: 100ms
          max-delay: 1s
        suppressions:
          url: "http://127.0.0.1:${port:webhooks}/suppressions"
          secret: whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=
          statuses: [suppressed]
        slow:
          url: "http://127.0.0.1:${port:webhooks}/slow"
          secret: whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=
          statuses: [cancelled]
          timeout: 20s
          max-in-flight: 1
        impatient:
          url: "http://127.0.0.1:${port:webhooks}/impatient"
          secret: whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=
          statuses: [rejected]
          timeout: 500ms
          first-delay: 100ms
    webhooks-restart:
      webhooks:
        all:
          url: "http://127.0.0.1:${port:webhooks-restart}/all"
          secret: whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=
          timeout: 2s
          first-delay: 200ms
          max-delay: 1s
