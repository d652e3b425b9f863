# The whole system with simulated providers, on http://127.0.0.1:8080. See docs/kubernetes.md.
#   docker compose up --build -d && docker compose logs secrets
#   docker compose --profile monitoring up -d     adds Grafana on :3000 and Prometheus on :9090

x-service: &service
  image: belfry:0.1.0
  # The secrets are made at the first start, so they cannot be written in this file.
  entrypoint:
    - bash
    - -eac
    - for file in /secrets/*/secrets.env; do . "$$file"; done; exec /opt/belfry/belfry service "$$0"
  environment:
    BELFRY_CONFIG: /etc/belfry/belfry.yaml
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    secrets: { condition: service_completed_successfully }
    simulator: { condition: service_healthy }
    postgres: { condition: service_started }
    kafka: { condition: service_started }
    redis: { condition: service_started }
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:9000/q/health/ready"]
    interval: 5s
    start_period: 2m

x-mounts:
  - &settings ./deploy/demo/belfry.yaml:/etc/belfry/belfry.yaml:ro
  - &keys belfry-keys:/secrets/belfry-keys:ro

services:
  front-door:
    image: nginxinc/nginx-unprivileged:1.28.0-alpine
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./deploy/compose/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    restart: unless-stopped
    depends_on:
      gateway-service: { condition: service_healthy }
      token-service: { condition: service_healthy }
      preference-service: { condition: service_healthy }
      avatar-cache-service: { condition: service_healthy }
      dispatch-service: { condition: service_healthy }

  gateway-service:
    <<: *service
    command: [gateway-service]
    volumes: [*settings, *keys, "gateway-secrets:/secrets/own:ro"]

  token-service:
    <<: *service
    command: [token-service]
    volumes: [*settings, *keys, "token-secrets:/secrets/own:ro"]

  preference-service:
    <<: *service
    command: [preference-service]
    volumes: [*settings, *keys, "preference-secrets:/secrets/own:ro"]

  avatar-cache-service:
    <<: *service
    command: [avatar-cache-service]
    volumes: [*settings, *keys, "avatar-secrets:/secrets/own:ro"]

  dispatch-service:
    <<: *service
    command: [dispatch-service]
    volumes: [*settings, *keys, "dispatch-secrets:/secrets/own:ro", "simulator:/var/lib/simulator:ro"]

  simulator:
    image: belfry:0.1.0
    build: .
    entrypoint: [/opt/belfry/simulator/start, --dir, /var/lib/simulator, --bind, 0.0.0.0]
    volumes: ["simulator:/var/lib/simulator"]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    restart: unless-stopped
    healthcheck:
      test: [CMD, test, -f, /var/lib/simulator/belfry.yaml]
      interval: 2s
      start_period: 1m

  secrets:
    image: postgres:17.6
    entrypoint: [/new-secrets, /secrets]
    network_mode: none
    volumes:
      - ./deploy/demo/new-secrets:/new-secrets:ro
      - belfry-keys:/secrets/belfry-keys
      - gateway-secrets:/secrets/gateway-secrets
      - token-secrets:/secrets/token-secrets
      - preference-secrets:/secrets/preference-secrets
      - avatar-secrets:/secrets/avatar-secrets
      - dispatch-secrets:/secrets/dispatch-secrets
      - postgres-secrets:/secrets/postgres-secrets

  postgres:
    image: postgres:17.6
    entrypoint: [bash, -eac, ". /secrets/secrets.env; exec docker-entrypoint.sh postgres -c max_connections=200"]
    environment:
      POSTGRES_USER: belfry
    volumes: ["postgres:/var/lib/postgresql/data", "postgres-secrets:/secrets:ro"]
    restart: unless-stopped
    depends_on:
      secrets: { condition: service_completed_successfully }

  kafka:
    image: apache/kafka:4.1.1
    ports: ["127.0.0.1:9092:9094"]
    env_file: deploy/demo/kafka.env
    environment:
      KAFKA_LISTENERS: INSIDE://:9092,CONTROLLER://127.0.0.1:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,HOST://127.0.0.1:9092
    volumes: ["kafka:/var/lib/kafka/data"]
    restart: unless-stopped

  redis:
    image: redis:7.4.6
    command: [redis-server, --save, "", --maxmemory, 384mb, --maxmemory-policy, allkeys-lru]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    profiles: [monitoring]
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/monitoring/alerts.yaml:/etc/monitoring/alerts.yaml:ro

  grafana:
    image: grafana/grafana:12.1.1
    profiles: [monitoring]
    ports: ["127.0.0.1:3000:3000"]
    environment:
      # Anyone on this machine may look, and there is no account, so no default password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/belfry/dashboard.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
    volumes:
      - ./deploy/compose/grafana.yaml:/etc/grafana/provisioning/datasources/belfry.yaml:ro
      - ./deploy/monitoring/dashboard.json:/etc/belfry/dashboard.json:ro

volumes:
  kafka:
  postgres:
  simulator:
  belfry-keys:
  gateway-secrets:
  token-secrets:
  preference-secrets:
  avatar-secrets:
  dispatch-secrets:
  postgres-secrets:
