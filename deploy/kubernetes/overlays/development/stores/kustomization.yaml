apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [kafka.yaml, postgres.yaml, redis.yaml]
labels:
  - pairs: { app.kubernetes.io/part-of: belfry, app.kubernetes.io/component: store }
    includeTemplates: true
