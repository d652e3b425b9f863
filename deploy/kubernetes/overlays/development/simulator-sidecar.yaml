# The simulator makes the providers' keys, so it shares a pod and a folder with their one reader.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dispatch-service
spec:
  strategy:
    $patch: replace
    type: Recreate
  template:
    spec:
      hostAliases:
        - { ip: 127.0.0.1, hostnames: [simulator] }
      initContainers:
        - name: simulator
          image: belfry:0.1.0
          restartPolicy: Always
          command: [/opt/belfry/simulator/start, --dir, /var/lib/simulator, --bind, 0.0.0.0]
          ports:
            - { name: simulator, containerPort: 9400 }
          startupProbe:
            exec: { command: [test, -f, /var/lib/simulator/belfry.yaml] }
            periodSeconds: 1
            failureThreshold: 60
          resources:
            requests: { cpu: 50m, memory: 320Mi }
            limits: { memory: 320Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: simulator, mountPath: /var/lib/simulator }
      containers:
        - name: service
          volumeMounts:
            - { name: simulator, mountPath: /var/lib/simulator, readOnly: true }
      volumes:
        - name: simulator
          emptyDir: { sizeLimit: 16Mi }
