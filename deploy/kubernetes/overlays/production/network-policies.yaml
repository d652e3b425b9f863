apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-stores
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: belfry }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { strimzi.io/name: belfry-kafka }
      ports: [{ port: 9093 }]
    - to:
        - ipBlock: { cidr: 192.0.2.0/28 }
      ports: [{ port: 5432 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-redis
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [avatar-cache-service, dispatch-service] }
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock: { cidr: 192.0.2.16/28 }
      ports: [{ port: 6379 }]
