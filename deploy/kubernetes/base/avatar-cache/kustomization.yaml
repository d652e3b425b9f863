apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: avatar-cache-
labels:
  - pairs: { app.kubernetes.io/name: avatar-cache-service }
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
                args: [service, avatar-cache-service]
                envFrom:
                  - secretRef: { name: belfry-keys }
                  - secretRef: { name: avatar-secrets }
