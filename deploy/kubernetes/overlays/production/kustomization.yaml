# Kafka from Strimzi, scaling from KEDA, and PostgreSQL and Redis from elsewhere.
# Replace every example.com name and 192.0.2.x address in this folder with your own.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: belfry
resources:
  - namespace.yaml
  - ../../base
  - kafka.yaml
  - kafka-users.yaml
  - autoscaling.yaml
  - network-policies.yaml
images:
  - { name: belfry, newName: images.example.com/belfry, newTag: 0.1.0 }
configMapGenerator:
  - name: belfry-settings
    files: [belfry.yaml]
patches:
  - path: identities.yaml
  - path: authorities.yaml
    target: { kind: Deployment }
  - target: { kind: Ingress }
    patch: |-
      - { op: add, path: /spec/rules/0/host, value: push.example.com }
      - { op: add, path: /spec/tls, value: [{ hosts: [push.example.com], secretName: belfry-tls }] }
