global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [../monitoring/alerts.yaml]
scrape_configs:
  - job_name: belfry
    metrics_path: /q/metrics
    static_configs:
      - targets:
          - gateway-service:9000
          - token-service:9000
          - preference-service:9000
          - avatar-cache-service:9000
          - dispatch-service:9000
