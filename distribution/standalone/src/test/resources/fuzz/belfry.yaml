# No file or address named here is opened.
belfry:
  public-url: https://push.example.com
  http: { port: 8080 }
  preferences: { unsubscribe-secret: only-for-these-tests-and-no-install }
  apps:
    standard:
      apns: { topic: com.example.app, sandbox: { topic: com.example.app.dev } }
      bundle-ids: [com.example.app.Clip]
      fcm: { service-account-file: fcm.json }
      expo: { access-token: unused }
      web-push: { subject: "mailto:ops@example.com", public-key: unused }
      email: { from: Example <hello@example.com> }
      sms: { account-sid: AC1, from: "+15005550006" }
      categories:
        chat: { android-channel: chat, sound: dm.aiff }
        like:
          cap: { limit: 5, per: 1h }
          digest: { window: 10m, body: "{sender} and {others} others liked this" }
    flat:
      payload-style: flat
      apns: { topic: com.example.app }
    expo:
      payload-style: expo
      apns: { topic: com.example.app }
    bluesky:
      payload-style: bluesky
      apns: { topic: com.example.app }
    moved:
      payload-keys: { imageUrl: a.image, link: data.url, from: sentBy }
      apns: { topic: com.example.app }
