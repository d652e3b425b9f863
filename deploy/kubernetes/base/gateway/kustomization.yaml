apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: gateway-
labels:
  - pairs: { app.kubernetes.io/name: gateway-service }
    includeSelectors: true
patches:
  - patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata: { name: service }
      spec:
        template:
          spec:
            containers:
              - name: service
                args: [service, gateway-service]
                envFrom:
                  - secretRef: { name: belfry-keys }
                  - secretRef: { name: gateway-secrets }
