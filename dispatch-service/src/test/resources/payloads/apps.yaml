# The apps that the fixtures beside this file are rendered for. No file named here is opened.
belfry:
  public-url: https://push.example.com
  preferences: { unsubscribe-secret: only-for-these-fixtures-and-no-install }
  apps:
    standard:
      apns: { topic: com.example.app, sandbox: { topic: com.example.app.dev } }
      bundle-ids: [com.example.app.Clip]
      fcm: { service-account-file: fcm.json }
      expo: { access-token: unused }
      web-push: { subject: "mailto:ops@example.com", public-key: unused }
      email: { from: Example <hello@example.com>, reply-to: help@example.com }
      sms: { account-sid: AC1, from: "+15005550006" }
      categories:
        chat-message: { android-channel: chat-messages, sound: dm.aiff }
        like: { android-channel: like }
    flat:
      payload-style: flat
      apns: { topic: com.example.app }
      fcm: { service-account-file: fcm.json }
      categories:
        chat-message: { android-channel: chat-messages, sound: dm.aiff }
    expo:
      payload-style: expo
      apns: { topic: com.example.app }
      fcm: { service-account-file: fcm.json }
      categories:
        chat-message: { android-channel: chat-messages, sound: dm.aiff }
    bluesky:
      payload-style: bluesky
      apns: { topic: xyz.blueskyweb.app }
      fcm: { service-account-file: fcm.json }
      categories:
        chat-message: { title: Chat }
        like: { title: Likes }
    moved:
      payload-keys: { imageUrl: _st.image_url, link: data.url, from: sentBy }
      apns: { topic: com.example.app }
      fcm: { service-account-file: fcm.json }
