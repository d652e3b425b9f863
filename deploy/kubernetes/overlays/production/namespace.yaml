apiVersion: v1
kind: Namespace
metadata:
  name: belfry
  # Strimzi's pods meet "restricted" only when its operator is told to; Belfry's always do.
  labels: { pod-security.kubernetes.io/enforce: baseline }
