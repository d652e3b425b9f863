# The certificates by which each service knows its stores.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  template:
    spec:
      containers:
        - name: service
          volumeMounts:
            - { name: authorities, mountPath: /etc/belfry/authorities, readOnly: true }
      volumes:
        - name: authorities
          projected:
            sources:
              - secret:
                  name: belfry-cluster-ca-cert
                  items: [{ key: ca.crt, path: kafka.crt }]
              - secret:
                  name: postgres-ca
                  items: [{ key: ca.crt, path: postgres.crt }]
