# Each prefix belongs to one service, and the gateway has the rest.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: belfry
spec:
  rules:
    - http:
        paths:
          - path: /v1/devices
            pathType: Prefix
            backend: { service: { name: token-service, port: { name: http } } }
          - path: /v1/topics
            pathType: Prefix
            backend: { service: { name: token-service, port: { name: http } } }
          - path: /v1/preferences
            pathType: Prefix
            backend: { service: { name: preference-service, port: { name: http } } }
          - path: /unsubscribe
            pathType: Prefix
            backend: { service: { name: preference-service, port: { name: http } } }
          - path: /avatars
            pathType: Prefix
            backend: { service: { name: avatar-cache-service, port: { name: http } } }
          - path: /v1/avatars
            pathType: Prefix
            backend: { service: { name: avatar-cache-service, port: { name: http } } }
          - path: /v1/dead-letters
            pathType: Prefix
            backend: { service: { name: dispatch-service, port: { name: http } } }
          - path: /v1/providers
            pathType: Prefix
            backend: { service: { name: dispatch-service, port: { name: http } } }
          - path: /v1/previews
            pathType: Prefix
            backend: { service: { name: dispatch-service, port: { name: http } } }
          - path: /
            pathType: Prefix
            backend: { service: { name: gateway-service, port: { name: http } } }
