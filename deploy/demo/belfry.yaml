# An app that sends to the simulator. Its secrets come from the environment: see new-secrets.
belfry:
  public-url: http://127.0.0.1:8080
  default-app: demo
  kafka: { bootstrap-servers: "kafka:9092" }
  postgres: { url: "jdbc:postgresql://postgres:5432/belfry", username: belfry }
  redis: { url: "redis://redis:6379" }
  avatars: { allow-private-hosts: [simulator] }
  console: { simulator-url: "http://simulator:9400" }
  apps:
    demo:
      apns:
        topic: com.example.demo
        team-id: FE01CE2A7F
        key-id: 982A04E229
        key-file: /var/lib/simulator/demo/apns.p8
        url: https://simulator:9401
        ca-file: /var/lib/simulator/ca.pem
        sandbox: { url: "https://simulator:9402" }
      fcm:
        service-account-file: /var/lib/simulator/demo/fcm.json
        url: https://simulator:9403
        ca-file: /var/lib/simulator/ca.pem
      categories:
        chat-message:
          android-channel: chat-messages
          muted-android-channel: chat-messages-muted
          sound: dm.aiff
        like: { android-channel: like, count-badge: true }
