# No secret belongs here. docs/kubernetes.md lists the Secrets that complete these settings.
belfry:
  public-url: https://push.example.com
  default-app: app
  kafka:
    bootstrap-servers: belfry-kafka-bootstrap:9093
    partitions: 12
    properties:
      security.protocol: SASL_SSL
      sasl.mechanism: SCRAM-SHA-512
      ssl.truststore.type: PEM
      ssl.truststore.location: /etc/belfry/authorities/kafka.crt
  postgres:
    url: jdbc:postgresql://postgres.example.com:5432/belfry?sslmode=verify-full&sslrootcert=/etc/belfry/authorities/postgres.crt
    pool-size: 16
  apps:
    app:
      apns:
        topic: com.example.app
        team-id: YOURTEAMID
        key-id-file: /etc/belfry/providers/apns-key-id
        key-file: /etc/belfry/providers/apns.p8
      fcm:
        service-account-file: /etc/belfry/providers/fcm.json
