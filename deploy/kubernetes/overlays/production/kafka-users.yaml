# What each service reads and writes. Any of them creates the topics that are missing at its start.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: gateway-service
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry.gateway., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe, Create] }
      - { resource: { type: topic, name: belfry.notifications, patternType: prefix }, operations: [Read, Write] }
      - { resource: { type: topic, name: belfry.outcomes }, operations: [Read, Write] }
      - { resource: { type: topic, name: belfry.commands }, operations: [Read, Write] }
      - { resource: { type: topic, name: belfry.deliveries.inbox, patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry.requests, patternType: prefix }, operations: [Write] }
      - { resource: { type: topic, name: belfry.avatars }, operations: [Write] }
      - { resource: { type: topic, name: belfry.route-progress }, operations: [Write] }
      - { resource: { type: topic, name: belfry.dead-letters }, operations: [Write] }
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: token-service
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry.token., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe, Create] }
      - { resource: { type: topic, name: belfry.commands }, operations: [Read] }
      - { resource: { type: topic, name: belfry.requests, patternType: prefix }, operations: [Read, Write] }
      - { resource: { type: topic, name: belfry.sign-outs }, operations: [Write] }
      - { resource: { type: topic, name: belfry.route-progress }, operations: [Write] }
      - { resource: { type: topic, name: belfry.retirements }, operations: [Read] }
      - { resource: { type: topic, name: belfry.recipients, patternType: prefix }, operations: [Write] }
      - { resource: { type: topic, name: belfry.outcomes }, operations: [Write] }
      - { resource: { type: topic, name: belfry.dead-letters }, operations: [Write] }
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: preference-service
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry.preference., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe, Create] }
      - { resource: { type: topic, name: belfry.route-progress }, operations: [Read, Write] }
      - { resource: { type: topic, name: belfry.commands }, operations: [Read] }
      - { resource: { type: topic, name: belfry.recipients, patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry.requests, patternType: prefix }, operations: [Write] }
      - { resource: { type: topic, name: belfry.deliveries., patternType: prefix }, operations: [Write] }
      - { resource: { type: topic, name: belfry.outcomes }, operations: [Write] }
      - { resource: { type: topic, name: belfry.dead-letters }, operations: [Write] }
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: avatar-cache-service
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry.avatar., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe, Create] }
      - { resource: { type: topic, name: belfry.commands }, operations: [Read] }
      - { resource: { type: topic, name: belfry.avatars }, operations: [Read] }
      - { resource: { type: topic, name: belfry.dead-letters }, operations: [Write] }
---
# A replay returns a dead letter to whichever topic it came from, so dispatch may write to all.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: dispatch-service
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry.dispatch., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe, Create, Write] }
      - { resource: { type: topic, name: belfry.commands }, operations: [Read] }
      - { resource: { type: topic, name: belfry.deliveries., patternType: prefix }, operations: [Read] }
      - { resource: { type: topic, name: belfry.dead-letters }, operations: [Read] }
      - { resource: { type: topic, name: belfry.sign-outs }, operations: [Read] }
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: keda
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: group, name: belfry., patternType: prefix }, operations: [Describe] }
      - { resource: { type: topic, name: belfry., patternType: prefix }, operations: [Describe] }
---
# Copy this for each backend. One that only sends needs the first rule alone.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: example-backend
  labels: { strimzi.io/cluster: belfry }
spec:
  authentication: { type: scram-sha-512 }
  authorization:
    type: simple
    acls:
      - { resource: { type: topic, name: belfry.notifications, patternType: prefix }, operations: [Write] }
      - { resource: { type: topic, name: belfry.outcomes }, operations: [Read] }
      - { resource: { type: group, name: example-backend., patternType: prefix }, operations: [Read] }
