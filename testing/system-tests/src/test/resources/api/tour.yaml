# A call of every route, in an order that gives each something to show. The calls are checked
# against the OpenAPI document, and are the seeds that the mutation test starts from.
#   with:  path and query parameters        keep:   parts of the reply, for ${name} further on
#   until: repeat while this part is absent  status: when it is not a 2xx
- call: GET /v1/simulator
  keep: { portraits: /portraitsUrl }
- call: POST /v1/devices
  body:
    { user: ann, provider: apns, token: "${apns}", kind: alert, environment: production, platform: ios,
      installationId: phone-1, timeZone: Europe/Berlin, locale: pt-BR, attributes: { plan: pro } }
  keep: { device: /id }
- call: POST /v1/devices/import
  type: text/csv
  body: "user,provider,token,locale\nann,fcm,${fcm},de\nbob,apns,1.23E+63,en\n"
- call: POST /v1/devices/import
  with: { dryRun: true }
  type: application/x-ndjson
  body: '{"user": "cat", "provider": "fcm", "token": "${fcm}", "attributes": {"plan": "pro"}}'
- { call: GET /v1/devices, with: { user: ann, limit: 1 }, until: /next }
- { call: "GET /v1/devices/{id}", with: { id: "${device}" } }
- { call: GET /v1/devices/export, with: { format: csv } }
- { call: POST /v1/devices/unregister, body: { user: bob, provider: fcm, token: "${fcm}" } }
- call: POST /v1/devices/restore
  body: { since: "2020-01-01T00:00:00Z", until: "2040-01-01T00:00:00Z", provider: apns, reason: BadDeviceToken, user: ann }
- { call: "PUT /v1/topics/{topic}/members/{user}", with: { topic: news/world, user: ann } }
- { call: "POST /v1/topics/{topic}/members", with: { topic: news/world }, body: { add: [bob, 7], remove: [cat] } }
- { call: "GET /v1/topics/{topic}/members", with: { topic: news/world }, until: /items/0 }
- { call: GET /v1/topics, with: { user: ann }, until: /items/0 }

- call: "PUT /v1/preferences/{user}"
  with: { user: bob }
  body:
    enabled: true
    timeZone: America/New_York
    pausedUntil: "2040-01-01T00:00:00Z"
    allowTimeSensitive: false
    quietHours: [{ from: "22:00", to: "07:00", days: [mon, tue], action: hold }]
    channels: { email: false }
    categories: { chat: { enabled: true, sound: false, channels: { sms: false }, cap: { limit: 5, perSeconds: 60 } } }
- call: "PATCH /v1/preferences/{user}"
  with: { user: bob }
  type: application/merge-patch+json
  body: { timeZone: null, quietHours: [{ from: "1:00", to: "2:00" }], categories: { chat: { enabled: false } } }
- { call: "GET /v1/preferences/{user}", with: { user: bob } }
- { call: "GET /v1/preferences/{user}/effective", with: { user: bob }, until: /categories/0 }
- call: "PUT /v1/preferences/{user}/mutes/{type}/{id}"
  with: { user: bob, type: thread, id: "room:1" }
  body: { until: "2040-01-01T00:00:00Z" }
- { call: "GET /v1/preferences/{user}/mutes", with: { user: bob }, until: /items/0 }
- { call: "PUT /v1/preferences/{user}/badge", with: { user: ann }, body: { count: 2, deviceId: "${device}" } }
- { call: "GET /v1/preferences/{user}/badge", with: { user: ann } }
- { call: "GET /unsubscribe/{token}", with: { token: unknown }, status: 404 }
- { call: "POST /unsubscribe/{token}", with: { token: unknown }, status: 404 }

- call: "PUT /v1/templates/{name}"
  with: { name: welcome }
  body:
    title: "Hello {{name}}"
    body: "{{#items}}{{.}} {{/items}}"
    variants: [{ channel: email, locale: pt-BR, title: "Olá {{name}}", html: "<p>{{name}}</p>" }]
- { call: GET /v1/templates, until: /items/0 }
- { call: "GET /v1/templates/{name}", with: { name: welcome } }
- { call: "GET /v1/templates/{name}/versions", with: { name: welcome }, until: /items/0 }
- call: "POST /v1/templates/{name}/render"
  with: { name: welcome }
  body: { variables: { name: Ann, items: [a, b] }, channel: email, locale: pt-BR, version: 1 }
- call: "POST /v1/templates/{name}/render"
  with: { name: welcome }
  body: { variables: { name: Ann }, draft: { title: "{{name}}", body: Hi } }

- call: POST /v1/notifications
  body:
    { to: { users: [ann] }, category: chat, thread: "room:1", title: Hi, subtitle: There, body: Hello,
      sender: { id: 7, name: Sam, avatarUrl: "${portraits}sam.jpg" }, group: { name: Squad },
      link: "app://chat/1", imageUrl: "${portraits}image.jpg", actions: reply, data: { screen: Chat, n: 1 },
      urgency: time-sensitive, sound: { name: ping.aiff }, badge: 1, collapseKey: room, ttl: 3600,
      route: { mode: all, channels: [push, inbox] }, apns: { aps: { relevance-score: 1 } },
      fcm: { android: { direct_boot_ok: true } } }
  keep: { sent: /id }
- call: POST /v1/notifications
  body:
    - { to: { topic: news/world }, template: welcome, variables: { name: Ann, items: [a] }, sendAt: "${tomorrow}" }
    - { to: { segment: { plan: pro } }, localization: { titleKey: hi, titleArgs: [Ann], bodyKey: body } }
    - { to: { devices: [{ provider: apns, token: "${apns}" }] }, kind: silent, data: { sync: true } }
    - { to: { users: [ann] }, kind: live-activity,
        liveActivity: { event: update, activityId: a, contentState: { score: 1 }, staleDate: "${tomorrow}" } }
    - { to: { users: [ann] }, body: Soon, sendAtLocal: "2020-01-01T09:00",
        route: { mode: first, channels: [push, inbox], escalateAfter: 60 } }
  keep: { later: /items/0/id }
- call: "POST /v1/notifications/{id}/events"
  with: { id: "${sent}" }
  body: { type: opened, user: ann, deviceId: "${device}" }
- { call: "GET /v1/notifications/{id}", with: { id: "${sent}" }, until: /counts/accepted }
- { call: "GET /v1/notifications/{id}", with: { id: "${later}" }, until: /counts/scheduled }
- { call: GET /v1/notifications, until: /items/0/request }
- { call: GET /v1/notifications, with: { user: ann }, until: /items/0/events/0 }
- { call: GET /v1/stats, until: /totals/accepted }
- { call: GET /v1/stats/apps, until: /items/0 }
- { call: GET /v1/simulator/pushes, with: { token: "${apns}" }, until: /items/0 }
- { call: "GET /v1/inbox/{user}", with: { user: ann }, until: /items/0 }
- { call: "GET /v1/inbox/{user}/unread-count", with: { user: ann } }
- { call: "POST /v1/inbox/{user}/items/{id}/{mark}", with: { user: ann, id: "${sent}", mark: read } }
- { call: "POST /v1/inbox/{user}/read-all", with: { user: ann } }
- { call: "GET /v1/inbox/{user}/stream", with: { user: ann } }
- call: POST /--/api/v2/push/send
  body:
    - { to: ["${apns}", "${fcm}"], title: Hi, body: Hello, data: { a: 1 }, sound: default, badge: 1, ttl: 60,
        priority: high, interruptionLevel: active, categoryId: reply, collapseId: c, threadId: t, channelId: chat,
        richContent: { image: "${portraits}image.jpg" }, mutableContent: true, relevanceScore: 0.5 }
    - { to: "${apns}", _contentAvailable: true, expiration: 4000000000 }
  keep: { ticket: /data/0/id }
- { call: POST /--/api/v2/push/getReceipts, body: { ids: ["${ticket}"] }, until: "/data/${ticket}" }

- call: POST /v1/avatars/prefetch
  body: { url: "${portraits}ann.jpg", user: ann }
  keep: { avatar: /link }
- { call: "GET /avatars/{link}", with: { link: "${avatar}" } }
- call: GET /v1/avatars/stats

- call: GET /v1/providers
  until: /items/0
- call: POST /v1/previews
  body:
    { category: chat, title: Hi, body: Hello, sender: { name: Sam, avatarUrl: "${portraits}sam.jpg" }, ttl: 60,
      data: { a: { b: 1 } }, urgency: critical, soundVolume: 0.5, collapseKey: c, apns: { aps: { badge: 1 } },
      fcm: { android: { ttl: 1s } } }
- call: GET /v1/dead-letters
  with: { reason: invalid-request }
  until: /items/0
  keep: { letter: /items/0/id }
- { call: "GET /v1/dead-letters/{id}", with: { id: "${letter}" } }
- call: POST /v1/dead-letters/replay
  body: { ids: ["${letter}"], provider: apns, reason: other, since: "2020-01-01T00:00:00Z", notificationId: n, user: ann }

- { call: "DELETE /v1/dead-letters/{id}", with: { id: "${letter}" } }
- { call: DELETE /v1/avatars, with: { url: "${portraits}ann.jpg" } }
- { call: "DELETE /v1/notifications/{id}", with: { id: "${later}" } }
- { call: "DELETE /v1/templates/{name}", with: { name: welcome } }
- { call: "DELETE /v1/preferences/{user}/mutes/{type}/{id}", with: { user: bob, type: thread, id: "room:1" } }
- { call: "DELETE /v1/topics/{topic}/members/{user}", with: { topic: news/world, user: bob } }
- { call: "DELETE /v1/topics/{topic}", with: { topic: news/world } }
- { call: "DELETE /v1/devices/{id}", with: { id: "${device}" } }
- { call: "DELETE /v1/users/{user}", with: { user: bob } }
