# What each of the five services is made from.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [service.yaml]
labels:
  - pairs: { app.kubernetes.io/part-of: belfry, app.kubernetes.io/component: service }
    includeTemplates: true
