package dev.belfry.gateway.history;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Subject;
import dev.belfry.gateway.intake.AcceptedRequest;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.gateway.intake.Requests;
import dev.belfry.gateway.stats.Stats;
import dev.belfry.gateway.webhooks.WebhookQueue;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Command;
import dev.belfry.settings.GatewaySettings;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jspecify.annotations.Nullable;

/** Files every outcome, and passes those that are news to the statistics and the webhooks. */
@Singleton
class HistoryStage {
  private final Database database;
  private final WebhookQueue webhooks;
  private final Clock clock;
  private final Duration retention;
  private final Appends appends;
  private final Stages stages;

  HistoryStage(
      Database database, WebhookQueue webhooks, Settings settings, Clock clock, Stages stages) {
    this.database = database;
    this.webhooks = webhooks;
    this.clock = clock;
    this.retention = settings.history().retention();
    this.appends = new Appends(retention);
    this.stages = stages;
  }

  @Incoming("gateway-history")
  CompletionStage<Void> outcomes(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring, Settings settings) {
    wiring.onErase(Service.GATEWAY, HistoryStage::erase);
    if (!settings.gateway().runs(GatewaySettings.Job.HISTORY)) {
      return;
    }
    wiring.stage(
        Service.GATEWAY,
        Stage.of("history", Outcome.class, (batch, outbox) -> file(batch))
            .bounded(4000, 4000)
            .takingTurns(true)
            .every(Duration.ofMillis(100)));
    wiring.retention(Service.GATEWAY, "history", "kept_from", retention);
    wiring.retention(Service.GATEWAY, "tallies", "kept_from", retention);
    wiring.chore(
        Service.GATEWAY,
        "retention.requests",
        Collections.min(List.of(retention, Duration.ofMinutes(1))),
        () -> database.call(sql -> Requests.sweep(sql, clock.instant().minus(retention))));
  }

  private void file(List<Outcome> batch) {
    database.runInTransaction(
        sql -> {
          List<Outcome> outcomes = withoutErased(sql, batch);
          if (outcomes.isEmpty()) {
            return;
          }
          List<Appends.Change> changes = appends.append(sql, outcomes);
          List<Outcome> news = new ArrayList<>(outcomes.size());
          for (Appends.Change change : changes) {
            NotificationKey about = change.key().notification();
            for (Event event : change.after().newSince(change.before())) {
              news.add(event.toOutcome(about.app(), about.id(), change.user()));
            }
          }
          webhooks.add(sql, news);
          // These rows are shared between replicas, so they are locked last.
          StatusTotals.apply(sql, changes);
          Stats.add(sql, news);
        });
  }

  /**
   * A push that was in flight when its user was erased reports after the erasure, so for those
   * users it is the time of the request that counts.
   */
  private static List<Outcome> withoutErased(Sql sql, List<Outcome> batch) {
    Withdrawn withdrawn = new Withdrawals(Service.GATEWAY).fenced(sql, batch);
    Predicate<Outcome> everErased = outcome -> withdrawn.erased(new Begun(outcome, Instant.EPOCH));
    List<Outcome> doubtful = batch.stream().filter(everErased).toList();
    if (doubtful.isEmpty()) {
      return batch;
    }
    Map<NotificationKey, AcceptedRequest> requests =
        Requests.find(
            sql, doubtful.stream().map(outcome -> RowKey.of(outcome).notification()).toList());
    Set<Outcome> erased = new HashSet<>();
    for (Outcome outcome : doubtful) {
      AcceptedRequest request = requests.get(RowKey.of(outcome).notification());
      if (withdrawn.erased(
          request == null ? outcome : new Begun(outcome, request.summary().acceptedAt()))) {
        erased.add(outcome);
      }
    }
    return batch.stream().filter(outcome -> !erased.contains(outcome)).toList();
  }

  private static void erase(Sql sql, Command.Erase erase) {
    // A row of a request that came after the erasure stays, even if this runs late or twice.
    sql.update(
        """
        DELETE FROM gateway.history AS part
        WHERE recipient = ? AND app = ? AND user_id IS NOT NULL
          AND least(first_at, (SELECT accepted_at FROM gateway.requests
                               WHERE app = part.app AND id = part.notification_id)) <= ?
        """,
        RowKey.recipient(erase.user()),
        erase.app(),
        erase.at());
  }

  private record Begun(Outcome outcome, @Override Instant began) implements Subject {
    @Override
    public String app() {
      return outcome.app();
    }

    @Override
    public String notificationId() {
      return outcome.notificationId();
    }

    @Override
    public @Nullable String user() {
      return outcome.user();
    }
  }
}
