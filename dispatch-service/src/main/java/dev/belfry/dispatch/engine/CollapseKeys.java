package dev.belfry.dispatch.engine;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a push from following the one that replaced it. Whatever way it came, as a retry, a replay
 * or in the slower lane, it would put its older text back on the screen.
 */
final class CollapseKeys {
  static final String TABLE = "collapse_keys";

  /** No push that a row could stop lives longer. */
  static final Duration KEPT = Duration.ofSeconds(NotificationReader.MAX_TTL_SECONDS).plusDays(2);

  /** The latest push under one key. */
  record Latest(Instant meantFor, String notificationId) {
    static Latest of(Delivery delivery) {
      // Not its due time, which a hold or a replay moves.
      Instant sendAt = delivery.message().content().sendAt();
      return new Latest(
          sendAt != null && sendAt.isAfter(delivery.began()) ? sendAt : delivery.began(),
          delivery.notificationId());
    }

    /**
     * Of two from the same millisecond, the later is the one that comes later for the first time.
     */
    boolean replaces(Delivery delivery) {
      int order = meantFor.compareTo(of(delivery).meantFor);
      return !notificationId.equals(delivery.notificationId())
          && (order > 0 || (order == 0 && !delivery.attempt().equals(Attempt.FIRST)));
    }
  }

  private CollapseKeys() {}

  /** Absent if it replaces nothing. Mail and texts stay where they are, whatever their key. */
  static @Nullable UUID key(Delivery delivery) {
    Notification content = delivery.message().content();
    return content.collapseKey() == null || delivery.provider().channel() != Channel.PUSH
        ? null
        : Ids.of(delivery.app(), delivery.deviceId(), content.kind().name(), content.collapseKey());
  }

  /**
   * Notes jobs that have a key, in their order. Returns those that were replaced, each with the id
   * of what did.
   */
  static Map<Job, String> replacedAmong(Sql sql, List<Job> jobs, Instant now) {

    Map<UUID, Latest> latest = new HashMap<>();
    sql.lookUp(
            "SELECT key, meant_for, notification_id FROM dispatch.collapse_keys WHERE key = ANY(?)",
            row ->
                Map.entry(
                    row.getObject("key", UUID.class),
                    new Latest(Sql.instant(row, "meant_for"), row.getString("notification_id"))),
            Column.uuids(jobs, job -> requireNonNull(job.collapseKey)))
        .forEach(row -> latest.put(row.getKey(), row.getValue()));
    Map<Job, String> replaced = new HashMap<>();
    // A fixed order keeps the two lanes from deadlocking.
    Map<UUID, Latest> news = new TreeMap<>();
    for (Job job : jobs) {
      UUID key = requireNonNull(job.collapseKey);
      Latest known = latest.get(key);
      Latest own = Latest.of(job.delivery);
      if (known != null && known.replaces(job.delivery)) {
        replaced.put(job, known.notificationId());
      } else if (!own.equals(known)) {
        latest.put(key, own);
        news.put(key, own);
      }
    }
    if (!news.isEmpty()) {
      sql.update(
          """
          INSERT INTO dispatch.collapse_keys AS known (touched_on, key, meant_for, notification_id)
          SELECT ?, * FROM unnest(?, ?, ?)
          ON CONFLICT (key) DO UPDATE
          SET touched_on = excluded.touched_on, meant_for = excluded.meant_for,
              notification_id = excluded.notification_id
          WHERE known.meant_for <= excluded.meant_for
          """,
          now.truncatedTo(ChronoUnit.DAYS),
          Column.uuids(news.keySet(), key -> key),
          Column.instants(news.values(), Latest::meantFor),
          Column.texts(news.values(), Latest::notificationId));
    }
    return replaced;
  }
}
