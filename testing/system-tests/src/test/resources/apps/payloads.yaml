belfry:
  preferences: { unsubscribe-secret: an-unsubscribe-secret-for-tests-only }
  smtp: { host: 127.0.0.1, port: "${port:smtp}", tls: none }
  apps:
    payloads:
      simulated: [apns, fcm]
      bundle-ids: [com.example.payloads.Clip]
      categories:
        chat-message: { android-channel: chat-messages, sound: dm.aiff }
    payloads-expo-style:
      simulated: [apns, fcm]
      payload-style: expo
    channels:
      simulated: [apns, expo, web-push, sms]
      expo: { receipt-delay: 500ms }
      email: { from: Belfry Tests <tests@example.com> }
      categories:
        news: { title: News }
        security: { mandatory: true }
    channels-revoked:
      simulated: [expo, web-push, sms]
    channels-restart:
      simulated: [expo]
      expo: { receipt-delay: 500ms }
    channels-guarded:
      # The keys of RFC 8291's example. No private host is allowed.
      web-push:
        subject: mailto:ops@example.com
        public-key: BP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A8
        private-key: yfWPiYE-n46HLnH0KqZOF1fJJU3MYrct3AELtAQ-oRw
