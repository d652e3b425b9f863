apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: belfry
spec:
  kafka:
    version: 4.1.1
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: { type: scram-sha-512 }
        networkPolicyPeers:
          - podSelector:
              matchLabels: { app.kubernetes.io/part-of: belfry }
          # KEDA's namespace, and those of backends.
          - namespaceSelector:
              matchLabels: { belfry-kafka: "true" }
    authorization: { type: simple }
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
      # The longest outage that loses nothing, and how long an erased user's records stay on disk.
      log.retention.hours: 168
  entityOperator:
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels: { strimzi.io/cluster: belfry }
spec:
  replicas: 3
  roles: [controller, broker]
  resources:
    requests: { cpu: "1", memory: 4Gi }
    limits: { memory: 4Gi }
  storage: { type: persistent-claim, size: 200Gi, deleteClaim: false }
  template:
    pod:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: DoNotSchedule
          labelSelector:
            matchLabels: { strimzi.io/name: belfry-kafka }
