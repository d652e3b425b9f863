# promtool test rules deploy/monitoring/alerts-test.yaml
# Series have one value a minute. Each alert is seen both quiet and firing.
rule_files: [alerts.yaml]
tests:
  - name: one service stops
    interval: 1m
    input_series:
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="gateway.commands"}', values: 0x20 }
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="token.commands"}', values: 0x5 stale }
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="preference.commands"}', values: 0x20 }
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="avatar.commands"}', values: 0x20 }
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="dispatch.commands"}', values: 0x20 }
    alert_rule_test:
      - { alertname: BelfryServiceDown, eval_time: 7m, exp_alerts: [] }
      - alertname: BelfryServiceDown
        eval_time: 9m
        exp_alerts:
          - exp_labels: { stage: token.commands, severity: critical }
            exp_annotations: { summary: "No replica runs the stage token.commands" }

  - name: a start is not an outage
    interval: 1m
    input_series:
      - { series: 'belfry_ready{instance="a"}', values: 0 0 1x3 0x10 }
      - { series: 'belfry_ready{instance="b"}', values: 1x20 }
    alert_rule_test:
      - { alertname: BelfryNotReady, eval_time: 4m, exp_alerts: [] }
      - alertname: BelfryNotReady
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Processes that cannot reach Kafka or PostgreSQL: 1" }

  - name: bulk may wait longer than express
    interval: 1m
    input_series:
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="token.requests"}', values: 90x10 0x40 }
      - { series: 'belfry_stage_oldest_waiting_seconds{stage="token.requests.bulk"}', values: 0+60x50 }
    alert_rule_test:
      - alertname: BelfryStageStalled
        eval_time: 6m
        exp_alerts:
          - exp_labels: { stage: token.requests, severity: critical }
            exp_annotations: { summary: "A record has waited 1m 30s at token.requests" }
      - { alertname: BelfryStageStalled, eval_time: 30m, exp_alerts: [] }
      - alertname: BelfryStageStalled
        eval_time: 40m
        exp_alerts:
          - exp_labels: { stage: token.requests.bulk, severity: critical }
            exp_annotations: { summary: "A record has waited 40m 0s at token.requests.bulk" }

  - name: timers are late, and one crashes
    interval: 1m
    input_series:
      - { series: 'belfry_timers_overdue_seconds{timers="dispatch.release"}', values: 0+60x20 }
      - { series: 'belfry_timers_overdue_seconds{timers="dispatch.release.bulk"}', values: 600x20 }
      - { series: 'belfry_timer_crashes_total{timers="gateway.release"}', values: 0x5 1x30 }
    alert_rule_test:
      - { alertname: BelfryTimersOverdue, eval_time: 7m, exp_alerts: [] }
      - alertname: BelfryTimersOverdue
        eval_time: 10m
        exp_alerts:
          - exp_labels: { timers: dispatch.release, severity: warning }
            exp_annotations: { summary: "The timers dispatch.release are 10m 0s late" }
      - alertname: BelfryTimerCrashes
        eval_time: 7m
        exp_alerts:
          - exp_labels: { timers: gateway.release, severity: warning }
            exp_annotations: { summary: "One of the timers gateway.release crashes its handler" }
      - { alertname: BelfryTimerCrashes, eval_time: 25m, exp_alerts: [] }

  - name: only express latency counts
    interval: 1m
    input_series:
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="fcm", lane="express", le="5.0"}', values: 0+50x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="fcm", lane="express", le="60.0"}', values: 0+100x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="fcm", lane="express", le="+Inf"}', values: 0+100x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="express", le="5.0"}', values: 0+95x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="express", le="60.0"}', values: 0+100x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="express", le="+Inf"}', values: 0+100x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="bulk", le="5.0"}', values: 0+0x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="bulk", le="60.0"}', values: 0+1000x20 }
      - { series: 'belfry_delivery_latency_seconds_bucket{provider="apns", lane="bulk", le="+Inf"}', values: 0+1000x20 }
    alert_rule_test:
      - { alertname: BelfryDeliverySlow, eval_time: 5m, exp_alerts: [] }
      - alertname: BelfryDeliverySlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: { provider: fcm, severity: warning }
            exp_annotations: { summary: "One in ten express deliveries to fcm takes over 5 s" }

  - name: a credential goes through each trouble
    interval: 1m
    input_series:
      - { series: 'belfry_credential_state{app="shop", provider="apns", environment="production", state="paused"}', values: 1x4 0x20 }
      - { series: 'belfry_credential_state{app="shop", provider="apns", environment="production", state="unavailable"}', values: 0x4 1x9 0x10 }
      - { series: 'belfry_credential_state{app="shop", provider="apns", environment="production", state="braked"}', values: 0x14 1x9 }
    alert_rule_test:
      - alertname: BelfryCredentialPaused
        eval_time: 3m
        exp_alerts:
          - exp_labels: { app: shop, provider: apns, environment: production, severity: critical }
            exp_annotations: { summary: "apns refuses the credential of shop" }
      - { alertname: BelfryCredentialPaused, eval_time: 6m, exp_alerts: [] }
      - { alertname: BelfryProviderUnavailable, eval_time: 8m, exp_alerts: [] }
      - alertname: BelfryProviderUnavailable
        eval_time: 12m
        exp_alerts:
          - exp_labels: { app: shop, provider: apns, environment: production, severity: warning }
            exp_annotations: { summary: "apns does not take the pushes of shop" }
      - { alertname: BelfryRetirementBraked, eval_time: 14m, exp_alerts: [] }
      - alertname: BelfryRetirementBraked
        eval_time: 15m
        exp_alerts:
          - exp_labels: { app: shop, provider: apns, environment: production, severity: critical }
            exp_annotations: { summary: "apns refuses most tokens of shop" }

  - name: a certificate ends in 21 days and ten minutes
    interval: 1m
    input_series:
      - { series: 'belfry_credential_expiry_seconds{app="shop", provider="apns", environment="production"}', values: 1815000x20 }
    alert_rule_test:
      - { alertname: BelfryCertificateExpiring, eval_time: 9m, exp_alerts: [] }
      - alertname: BelfryCertificateExpiring
        eval_time: 11m
        exp_alerts:
          - exp_labels: { app: shop, provider: apns, environment: production, severity: warning }
            exp_annotations: { summary: "The apns certificate of shop ends within 21 days" }

  - name: failures need both a share and a number
    interval: 1m
    input_series:
      - { series: 'belfry_outcomes_total{app="shop", provider="fcm", status="failed"}', values: 0+30x40 }
      - { series: 'belfry_outcomes_total{app="shop", provider="fcm", status="accepted"}', values: 0+70x40 }
      - { series: 'belfry_outcomes_total{app="large", provider="fcm", status="failed"}', values: 0+100x40 }
      - { series: 'belfry_outcomes_total{app="large", provider="fcm", status="accepted"}', values: 0+5000x40 }
      - { series: 'belfry_outcomes_total{app="tiny", provider="fcm", status="failed"}', values: 0+1x40 }
    alert_rule_test:
      - { alertname: BelfryManyFailures, eval_time: 10m, exp_alerts: [] }
      - alertname: BelfryManyFailures
        eval_time: 30m
        exp_alerts:
          - exp_labels: { app: shop, provider: fcm, severity: warning }
            exp_annotations: { summary: "Over a fifth of the deliveries of shop fail or expire" }

  - name: the first dead letter is seen, and so is a later one
    interval: 1m
    input_series:
      - { series: 'belfry_dead_letters_total{app="shop", reason="invalid"}', values: _x5 1x30 2x10 }
    alert_rule_test:
      - alertname: BelfryDeadLetters
        eval_time: 6m
        exp_alerts:
          - exp_labels: { app: shop, reason: invalid, severity: warning }
            exp_annotations: { summary: "New dead letters: invalid" }
      - { alertname: BelfryDeadLetters, eval_time: 30m, exp_alerts: [] }
      - alertname: BelfryDeadLetters
        eval_time: 38m
        exp_alerts:
          - exp_labels: { app: shop, reason: invalid, severity: warning }
            exp_annotations: { summary: "New dead letters: invalid" }

  - name: a dead avatar origin is not the API's error
    interval: 1m
    input_series:
      - { series: 'http_server_requests_seconds_count{uri="/v1/devices", status="200"}', values: 0+100x30 }
      - { series: 'http_server_requests_seconds_count{uri="/v1/devices", status="503"}', values: 0x14 0+20x15 }
      - { series: 'http_server_requests_seconds_count{uri="/avatars/{link}", status="502"}', values: 0+100x30 }
    alert_rule_test:
      - { alertname: BelfryHttpErrors, eval_time: 12m, exp_alerts: [] }
      - alertname: BelfryHttpErrors
        eval_time: 28m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "Over 5% of API requests get a 5xx" }

  - name: Redis goes away, and avatars fail
    interval: 1m
    input_series:
      - { series: 'belfry_sent_memory_up', values: 1x4 0x30 }
      - { series: 'belfry_avatar_redis_up', values: 1x35 }
      - { series: 'belfry_avatar_requests_total{result="hit"}', values: 0+20x35 }
      - { series: 'belfry_avatar_requests_total{result="error"}', values: 0+10x35 }
    alert_rule_test:
      - { alertname: BelfryRedisAway, eval_time: 8m, exp_alerts: [] }
      - alertname: BelfryRedisAway
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "Belfry works without Redis" }
      - { alertname: BelfryAvatarsFailing, eval_time: 10m, exp_alerts: [] }
      - alertname: BelfryAvatarsFailing
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "Over a quarter of phones do not get the sender's picture" }

  - name: a webhook is retried for long before it is given up
    interval: 1m
    input_series:
      - { series: 'belfry_webhook_calls_total{app="shop", webhook="crm", result="retried"}', values: 0+5x20 }
      - { series: 'belfry_webhook_calls_total{app="shop", webhook="crm", result="abandoned"}', values: 0x10 1x10 }
    alert_rule_test:
      - { alertname: BelfryWebhookAbandoned, eval_time: 9m, exp_alerts: [] }
      - alertname: BelfryWebhookAbandoned
        eval_time: 12m
        exp_alerts:
          - exp_labels: { app: shop, webhook: crm, severity: warning }
            exp_annotations: { summary: "Calls of the webhook crm of shop were given up" }
