# One replica of everything, with its own stores and the simulator in the providers' place.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: belfry-development
resources:
  - namespace.yaml
  - ../../base
  - ../../../demo
  - stores
  - simulator.yaml
patches:
  - path: simulator-sidecar.yaml
