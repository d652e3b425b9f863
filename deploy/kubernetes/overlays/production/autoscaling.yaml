# KEDA scales each service on its consumers' lag. A threshold is records per replica.
apiVersion: v1
kind: ConfigMap
metadata:
  name: keda-kafka
data: { sasl: scram_sha512, tls: enable, username: keda }
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: kafka
spec:
  configMapTargetRef:
    - { parameter: sasl, name: keda-kafka, key: sasl }
    - { parameter: tls, name: keda-kafka, key: tls }
    - { parameter: username, name: keda-kafka, key: username }
  secretTargetRef:
    - { parameter: password, name: keda, key: password }
    - { parameter: ca, name: belfry-cluster-ca-cert, key: ca.crt }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: gateway-service
spec:
  scaleTargetRef: { name: gateway-service }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.gateway.intake
        topic: belfry.notifications
        lagThreshold: "5000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.gateway.intake.bulk
        topic: belfry.notifications.bulk
        lagThreshold: "50000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.gateway.history
        topic: belfry.outcomes
        lagThreshold: "50000"
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: token-service
spec:
  scaleTargetRef: { name: token-service }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.token.requests
        topic: belfry.requests
        lagThreshold: "2000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.token.requests.bulk
        topic: belfry.requests.bulk
        lagThreshold: "5000"
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: preference-service
spec:
  scaleTargetRef: { name: preference-service }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.preference.recipients
        topic: belfry.recipients
        lagThreshold: "2000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.preference.recipients.bulk
        topic: belfry.recipients.bulk
        lagThreshold: "500"
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: avatar-cache-service
spec:
  scaleTargetRef: { name: avatar-cache-service }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.avatar.sources
        topic: belfry.avatars
        lagThreshold: "1000"
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: dispatch-service
spec:
  scaleTargetRef: { name: dispatch-service }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.dispatch.apns
        topic: belfry.deliveries.apns
        lagThreshold: "2000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.dispatch.apns.bulk
        topic: belfry.deliveries.apns.bulk
        lagThreshold: "500"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.dispatch.fcm
        topic: belfry.deliveries.fcm
        lagThreshold: "2000"
        offsetResetPolicy: earliest
    - type: kafka
      authenticationRef: { name: kafka }
      metadata:
        bootstrapServers: belfry-kafka-bootstrap.belfry.svc:9093
        consumerGroup: belfry.dispatch.fcm.bulk
        topic: belfry.deliveries.fcm.bulk
        lagThreshold: "500"
        offsetResetPolicy: earliest
