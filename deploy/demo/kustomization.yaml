# What the development overlay shares with docker-compose.yml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: belfry-settings
    files: [belfry.yaml]
  - name: kafka-settings
    envs: [kafka.env]
