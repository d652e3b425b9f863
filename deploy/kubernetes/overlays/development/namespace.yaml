apiVersion: v1
kind: Namespace
metadata:
  name: belfry-development
  labels: { pod-security.kubernetes.io/enforce: restricted }
