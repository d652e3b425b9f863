apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: dispatch-
labels:
  - pairs: { app.kubernetes.io/name: dispatch-service }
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
                args: [service, dispatch-service]
                envFrom:
                  - secretRef: { name: belfry-keys }
                  - secretRef: { name: dispatch-secrets }
                volumeMounts:
                  - { name: providers, mountPath: /etc/belfry/providers, readOnly: true }
            volumes:
              # Mounted whole, so that a changed key arrives without a restart.
              - name: providers
                secret: { secretName: provider-keys, optional: true, defaultMode: 0440 }
