package dev.belfry.token.retirement;

import dev.belfry.contract.Address;
import dev.belfry.contract.Texts;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.pipeline.Retirement;
import dev.belfry.settings.DeviceSettings;
import dev.belfry.settings.Settings;
import dev.belfry.token.devices.DeviceIds;
import dev.belfry.token.devices.Retired;
import dev.belfry.token.devices.Transactions;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Retires devices, and in the end deletes them. */
@Singleton
class RetirementStage {
  private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(2);
  private static final int SWEEP_STEP = 2000;
  private static final int LONGEST_REASON = 100;

  /** iOS ends an activity within 12 hours, and each one leaves a token behind. */
  private static final Duration ACTIVITY_LIFE = Duration.ofDays(1);

  private final Transactions transactions;
  private final DeviceSettings settings;
  private final MeterRegistry meters;
  private final Clock clock;
  private final Stages stages;

  RetirementStage(
      Transactions transactions,
      Settings settings,
      MeterRegistry meters,
      Clock clock,
      Stages stages) {
    this.transactions = transactions;
    this.settings = settings.devices();
    this.meters = meters;
    this.clock = clock;
    this.stages = stages;
  }

  @Incoming("token-retirements")
  CompletionStage<Void> retirements(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    count("provider", 0);
    wiring.stage(
        Service.TOKEN,
        Stage.of(
                "retirements",
                Retirement.class,
                (batch, outbox) ->
                    batch.stream()
                        .collect(Collectors.groupingBy(Retirement::app))
                        .forEach(this::retire))
            .every(Duration.ofMillis(25)));
    wiring.chore(Service.TOKEN, "unseen", SWEEP_INTERVAL, this::sweep);
    wiring.retention(Service.TOKEN, "devices", "retired_at", settings.keepRetired());
  }

  /** Retires each token for all of its owners, except those who registered it since. */
  private void retire(String app, List<Retirement> news) {
    List<UUID> ids =
        news.stream()
            .map(each -> DeviceIds.of(app, Address.of(each.provider(), each.token()), null))
            .toList();
    int retired =
        transactions.forApp(
            app,
            sql ->
                sql.update(
                    """
                    UPDATE token.devices SET retired_at = ?, retired_reason = news.reason
                    FROM unnest(?, ?, ?, ?, ?) AS news (low, high, token, reason, since)
                    WHERE id = ANY(ARRAY(
                        SELECT id FROM token.devices d
                        WHERE d.id BETWEEN low AND high AND d.token = news.token))
                      AND retired_reason IS NULL AND last_registered_at <= since
                    """,
                    clock.instant(),
                    Column.uuids(ids, DeviceIds::lowest),
                    Column.uuids(ids, DeviceIds::highest),
                    Column.texts(news, Retirement::token),
                    Column.texts(news, each -> Texts.printable(each.reason(), LONGEST_REASON)),
                    Column.instants(news, Retirement::since)));
    count("provider", retired);
  }

  /** Nothing registers an email address or a phone number again and again, so those stay. */
  private boolean sweep() {
    int tokens = retireUnseen("provider NOT IN ('email', 'sms')", settings.retireAfter());
    int activities = retireUnseen("kind = 'live-activity'", ACTIVITY_LIFE);
    count(Retired.UNSEEN, tokens + activities);
    return Math.max(tokens, activities) == SWEEP_STEP;
  }

  private int retireUnseen(String which, Duration unseenFor) {
    Instant now = clock.instant();
    String statement =
        """
        UPDATE token.devices SET retired_at = ?, retired_reason = ?
        WHERE id = ANY(ARRAY(
          SELECT id FROM token.devices WHERE retired_at IS NULL AND %s AND last_registered_at < ?
          LIMIT %d FOR UPDATE SKIP LOCKED))
        """
            .formatted(which, SWEEP_STEP);
    return transactions.unlocked(
        sql -> sql.update(statement, now, Retired.UNSEEN, now.minus(unseenFor)));
  }

  private void count(String cause, int devices) {
    meters.counter("belfry.devices.retired", "cause", cause).increment(devices);
  }
}
