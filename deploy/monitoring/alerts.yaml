# Each alert has an entry of the same name in docs/runbook.md.
groups:
  - name: belfry
    rules:
      - alert: BelfryServiceDown
        # Every service has a stage for commands, so this needs no particular job name.
        expr: |
          absent(belfry_stage_oldest_waiting_seconds{stage="gateway.commands"})
          or absent(belfry_stage_oldest_waiting_seconds{stage="token.commands"})
          or absent(belfry_stage_oldest_waiting_seconds{stage="preference.commands"})
          or absent(belfry_stage_oldest_waiting_seconds{stage="avatar.commands"})
          or absent(belfry_stage_oldest_waiting_seconds{stage="dispatch.commands"})
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "No replica runs the stage {{ $labels.stage }}" }

      - alert: BelfryNotReady
        expr: count(belfry_ready == 0)
        for: 3m
        labels: { severity: critical }
        annotations: { summary: "Processes that cannot reach Kafka or PostgreSQL: {{ $value }}" }

      - alert: BelfryStageStalled
        expr: |
          max by (stage) (belfry_stage_oldest_waiting_seconds{stage!~".*bulk"}) > 60
          or max by (stage) (belfry_stage_oldest_waiting_seconds) > 1800
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "A record has waited {{ $value | humanizeDuration }} at {{ $labels.stage }}" }

      - alert: BelfryTimersOverdue
        expr: |
          max by (timers) (belfry_timers_overdue_seconds{timers!~".*bulk"}) > 120
          or max by (timers) (belfry_timers_overdue_seconds) > 1800
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "The timers {{ $labels.timers }} are {{ $value | humanizeDuration }} late" }

      - alert: BelfryTimerCrashes
        expr: sum by (timers) (increase(belfry_timer_crashes_total[15m])) > 0
        labels: { severity: warning }
        annotations: { summary: "One of the timers {{ $labels.timers }} crashes its handler" }

      - alert: BelfryDeliverySlow
        expr: |
          histogram_quantile(0.9,
            sum by (le, provider) (rate(belfry_delivery_latency_seconds_bucket{lane="express"}[5m]))) > 5
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "One in ten express deliveries to {{ $labels.provider }} takes over 5 s" }

      - alert: BelfryCredentialPaused
        expr: max by (app, provider, environment) (belfry_credential_state{state="paused"}) == 1
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.provider }} refuses the credential of {{ $labels.app }}" }

      - alert: BelfryProviderUnavailable
        expr: max by (app, provider, environment) (belfry_credential_state{state="unavailable"}) == 1
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.provider }} does not take the pushes of {{ $labels.app }}" }

      - alert: BelfryRetirementBraked
        expr: max by (app, provider, environment) (belfry_credential_state{state="braked"}) == 1
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.provider }} refuses most tokens of {{ $labels.app }}" }

      - alert: BelfryCertificateExpiring
        expr: min by (app, provider, environment) (belfry_credential_expiry_seconds) - time() < 21 * 86400
        labels: { severity: warning }
        annotations: { summary: "The {{ $labels.provider }} certificate of {{ $labels.app }} ends within 21 days" }

      - alert: BelfryManyFailures
        expr: |
          sum by (app, provider) (increase(belfry_outcomes_total{status=~"failed|expired"}[15m])) > 50
          and sum by (app, provider) (increase(belfry_outcomes_total{status=~"failed|expired"}[15m]))
            / sum by (app, provider) (increase(belfry_outcomes_total{status=~"accepted|failed|expired"}[15m])) > 0.2
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Over a fifth of the deliveries of {{ $labels.app }} fail or expire" }

      - alert: BelfryDeadLetters
        # A counter appears with its first letter, which increase() alone would not see.
        expr: |
          sum by (app, reason) (
            increase(belfry_dead_letters_total[15m]) > 0
            or (belfry_dead_letters_total unless belfry_dead_letters_total offset 15m))
        labels: { severity: warning }
        annotations: { summary: "New dead letters: {{ $labels.reason }}" }

      - alert: BelfryWebhookAbandoned
        expr: sum by (app, webhook) (increase(belfry_webhook_calls_total{result="abandoned"}[15m])) > 0
        labels: { severity: warning }
        annotations: { summary: "Calls of the webhook {{ $labels.webhook }} of {{ $labels.app }} were given up" }

      - alert: BelfryHttpErrors
        expr: |
          sum(rate(http_server_requests_seconds_count{status=~"5..", uri=~"/v1/.*|/--/.*"}[5m]))
          / sum(rate(http_server_requests_seconds_count{uri=~"/v1/.*|/--/.*"}[5m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Over 5% of API requests get a 5xx" }

      - alert: BelfryRedisAway
        expr: min(belfry_sent_memory_up) == 0 or min(belfry_avatar_redis_up) == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Belfry works without Redis" }

      - alert: BelfryAvatarsFailing
        expr: |
          sum(increase(belfry_avatar_requests_total{result=~"error|default"}[15m])) > 20
          and sum(increase(belfry_avatar_requests_total{result=~"error|default"}[15m]))
            / sum(increase(belfry_avatar_requests_total{result!="unknown"}[15m])) > 0.25
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Over a quarter of phones do not get the sender's picture" }
