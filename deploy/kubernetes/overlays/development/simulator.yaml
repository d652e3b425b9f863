# The console's virtual phone reads the simulator's control API, and avatars come from there.
apiVersion: v1
kind: Service
metadata:
  name: simulator
spec:
  selector: { app.kubernetes.io/name: dispatch-service }
  ports:
    - { name: control, port: 9400 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-development
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: belfry }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
      ports: [{ port: 5432 }, { port: 6379 }, { port: 9092 }, { port: 9400 }]
  egress:
    - to:
        - podSelector: {}
      ports: [{ port: 5432 }, { port: 6379 }, { port: 9092 }, { port: 9400 }]
