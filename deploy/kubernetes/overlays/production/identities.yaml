# Each service signs in as itself: to PostgreSQL by its role, and to Kafka as its KafkaUser.
apiVersion: apps/v1
kind: Deployment
metadata: { name: gateway-service }
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: BELFRY_POSTGRES_USERNAME, value: belfry_gateway }
            - name: BELFRY_KAFKA_PROPERTIES_SASL_JAAS_CONFIG
              valueFrom: { secretKeyRef: { name: gateway-service, key: sasl.jaas.config } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: token-service }
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: BELFRY_POSTGRES_USERNAME, value: belfry_token }
            - name: BELFRY_KAFKA_PROPERTIES_SASL_JAAS_CONFIG
              valueFrom: { secretKeyRef: { name: token-service, key: sasl.jaas.config } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: preference-service }
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: BELFRY_POSTGRES_USERNAME, value: belfry_preference }
            - name: BELFRY_KAFKA_PROPERTIES_SASL_JAAS_CONFIG
              valueFrom: { secretKeyRef: { name: preference-service, key: sasl.jaas.config } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: avatar-cache-service }
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: BELFRY_POSTGRES_USERNAME, value: belfry_avatar }
            - name: BELFRY_KAFKA_PROPERTIES_SASL_JAAS_CONFIG
              valueFrom: { secretKeyRef: { name: avatar-cache-service, key: sasl.jaas.config } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: dispatch-service }
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - { name: BELFRY_POSTGRES_USERNAME, value: belfry_dispatch }
            - name: BELFRY_KAFKA_PROPERTIES_SASL_JAAS_CONFIG
              valueFrom: { secretKeyRef: { name: dispatch-service, key: sasl.jaas.config } }
