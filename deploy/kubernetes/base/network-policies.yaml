# Whatever is not allowed here or in an overlay is refused. Services never call each other.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: belfry }
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: kube-system }
      ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-services
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: belfry, app.kubernetes.io/component: service }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { belfry-ingress: "true" }
      ports: [{ port: 8080 }]
    - from:
        - namespaceSelector:
            matchLabels: { belfry-monitoring: "true" }
      ports: [{ port: 9000 }]
  egress:
    # Traces.
    - to:
        - namespaceSelector:
            matchLabels: { belfry-monitoring: "true" }
      ports: [{ port: 4318 }]
    # Providers, avatars, webhooks, and for every service an app's JWKS. Public addresses only.
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
      ports: [{ port: 443 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-plain-avatars
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: avatar-cache-service }
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
      ports: [{ port: 80 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belfry-mail
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: dispatch-service }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 465 }, { port: 587 }]
