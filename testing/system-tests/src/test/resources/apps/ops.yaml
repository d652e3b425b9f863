belfry:
  telemetry:
    traces-url: "http://127.0.0.1:${port:ops-collector}"
    traces-headers: { Authorization: Bearer for-the-collector }
    new-traces: 0
  apps:
    ops-traces: { simulated: [apns, fcm] }
    ops-metrics:
      simulated: [apns-certificate, fcm]
      webhooks:
        never-called:
          url: "http://127.0.0.1:${port:ops-webhook}/"
          secret: whsec_b25seS1zby10aGF0LWl0cy1tZXRyaWNzLWV4aXN0
          statuses: [opened]
