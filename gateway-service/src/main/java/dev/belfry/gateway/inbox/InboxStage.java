package dev.belfry.gateway.inbox;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.GatewaySettings;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Puts deliveries into inboxes. */
@Singleton
class InboxStage {
  private final Database database;
  private final Clock clock;
  private final Duration retention;
  private final Stages stages;

  InboxStage(Database database, Settings settings, Clock clock, Stages stages) {
    this.database = database;
    this.clock = clock;
    this.retention = settings.inbox().retention();
    this.stages = stages;
  }

  @Incoming("gateway-inbox")
  CompletionStage<Void> express(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("gateway-inbox-bulk")
  CompletionStage<Void> bulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring, Settings settings) {
    wiring.onErase(Service.GATEWAY, InboxStage::erase);
    if (!settings.gateway().runs(GatewaySettings.Job.INBOX)) {
      return;
    }
    for (Lane lane : Lane.values()) {
      wiring.stage(Service.GATEWAY, Stage.of("inbox", lane, Delivery.class, this::deliver));
    }
    wiring.retention(Service.GATEWAY, "inbox_items", "created_at", retention);
    wiring.retention(Service.GATEWAY, "inboxes", "changed_at", retention);
  }

  private void deliver(List<Delivery> batch, Outbox outbox) {
    Instant now = clock.instant();
    Withdrawn withdrawn =
        database.callInTransaction(
            sql -> {
              Withdrawn found = new Withdrawals(Service.GATEWAY).fenced(sql, batch);
              store(
                  sql,
                  batch.stream()
                      .filter(
                          each ->
                              !found.erased(each) && status(each, found, now) == Status.ACCEPTED)
                      .toList(),
                  now);
              return found;
            });
    for (Delivery delivery : batch) {
      if (!withdrawn.erased(delivery)) {
        Status status = status(delivery, withdrawn, now);
        Outcome outcome = Outcome.of(delivery, status, now);
        outcome = status == Status.EXPIRED ? outcome.because("ttl") : outcome;
        if (delivery.followed()) {
          outbox.sendFollowed(outcome);
        } else {
          outbox.send(outcome);
        }
      }
    }
  }

  private static Status status(Delivery delivery, Withdrawn withdrawn, Instant now) {
    if (withdrawn.cancelled(delivery)) {
      return Status.CANCELLED;
    }
    return delivery.message().expiredAt(now) ? Status.EXPIRED : Status.ACCEPTED;
  }

  private static void store(Sql sql, List<Delivery> deliveries, Instant now) {
    if (deliveries.isEmpty()) {
      return;
    }
    Revisions.raise(sql, deliveries.stream().map(InboxOwner::of).collect(Collectors.toSet()), now);
    // One statement cannot change a row twice.
    Map<UUID, Delivery> items = new LinkedHashMap<>();
    for (Delivery delivery : deliveries) {
      items.merge(
          InboxOwner.of(delivery).itemKey(delivery.notificationId()),
          delivery,
          (one, other) -> other.began().isAfter(one.began()) ? other : one);
    }
    // An item outlives the history, so its id can come again. The new one then takes its place.
    sql.update(
        """
        INSERT INTO gateway.inbox_items AS known
          (created_at, key, began, followed, app, user_id, notification_id, content)
        SELECT ?, * FROM unnest(?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (key) DO UPDATE
        SET position = DEFAULT, created_at = excluded.created_at, began = excluded.began,
            read_at = NULL, archived_at = NULL, followed = excluded.followed, content = excluded.content
        WHERE coalesce(known.began, known.created_at) < excluded.began
        """,
        now,
        Column.uuids(items.keySet(), key -> key),
        Column.instants(items.values(), Delivery::began),
        Column.flags(items.values(), Delivery::followed),
        Column.texts(items.values(), Delivery::app),
        Column.texts(items.values(), Delivery::user),
        Column.texts(items.values(), Delivery::notificationId),
        Column.texts(items.values(), Item::contentOf));
  }

  /** Items of requests that came after the erasure stay, even if this runs late or twice. */
  private static void erase(Sql sql, Command.Erase erase) {
    sql.update(
        "DELETE FROM gateway.inboxes WHERE app = ? AND user_id = ?", erase.app(), erase.user());
    sql.update(
        """
        DELETE FROM gateway.inbox_items AS item WHERE app = ? AND user_id = ?
          AND least(created_at, began, (SELECT accepted_at FROM gateway.requests
                                 WHERE app = item.app AND id = item.notification_id COLLATE "C")) <= ?
        """,
        erase.app(),
        erase.user(),
        erase.at());
  }
}
