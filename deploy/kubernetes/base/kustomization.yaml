# An overlay adds the ConfigMap belfry-settings, and the operator adds the Secrets.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - gateway
  - token
  - preference
  - avatar-cache
  - dispatch
  - ingress.yaml
  - network-policies.yaml
