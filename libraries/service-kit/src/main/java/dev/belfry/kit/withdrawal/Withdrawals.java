package dev.belfry.kit.withdrawal;

import dev.belfry.contract.Subject;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.SignOut;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * One service's memory of cancellations and erasures, for the records that are still on their way.
 * It holds hashes, not the ids themselves.
 */
public record Withdrawals(Service service) {
  /** Longer than the furthest that a notification can be scheduled, with its ttl. */
  public static final Duration KEPT = Duration.ofDays(400);

  /** How long it can take {@link #knownAmong} to see what another replica has recorded. */
  private static final Duration LAG = Duration.ofMillis(200);

  /** Looks up a whole batch in one small query, and a second if any of it may be concerned. */
  public Withdrawn among(Sql sql, Collection<? extends Subject> subjects) {
    return among(sql, subjects, Duration.ZERO);
  }

  /**
   * As {@link #among}, for the pipeline's stages: it lags a moment, and so seldom needs a query.
   */
  public Withdrawn knownAmong(Sql sql, Collection<? extends Subject> subjects) {
    return among(sql, subjects, LAG);
  }

  /** For a transaction that is about to store users' data. It must come first, before any lock. */
  public Withdrawn fenced(Sql sql, Collection<? extends Subject> subjects) {
    new Fence(service).enter(sql);
    return among(sql, subjects);
  }

  private Withdrawn among(Sql sql, Collection<? extends Subject> subjects, Duration lag) {
    WithdrawalFilter filter = WithdrawalFilter.of(service);
    filter.catchUp(sql, lag);
    Set<UUID> keys = new HashSet<>();
    for (Subject subject : subjects) {
      if (filter.mayCover(subject.app(), subject.notificationId())) {
        keys.add(notificationKey(subject.app(), subject.notificationId()));
      }
      String user = subject.user();
      if (user != null && filter.mayCover(subject.app(), user)) {
        keys.add(userKey(subject.app(), user));
      }
      if (subject instanceof Delivery delivery
          && filter.mayCover(subject.app(), delivery.deviceId())) {
        keys.add(deviceKey(subject.app(), delivery.deviceId()));
      }
    }
    Map<UUID, Instant> found = new HashMap<>();
    if (!keys.isEmpty()) {
      sql.query(
              "SELECT key, at FROM " + service.schema() + ".withdrawals WHERE key = ANY(?)",
              row -> Map.entry(row.getObject("key", UUID.class), Sql.instant(row, "at")),
              Column.uuids(keys, key -> key))
          .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
    }
    return new Withdrawn(found);
  }

  public void record(Sql sql, Command command) {
    String app = command.app();
    if (command instanceof Command.Cancel cancel) {
      record(
          sql,
          notificationKey(app, cancel.notificationId()),
          WithdrawalFilter.hint(app, cancel.notificationId()),
          cancel.at());
    } else if (command instanceof Command.Erase erase) {
      record(sql, userKey(app, erase.user()), WithdrawalFilter.hint(app, erase.user()), erase.at());
    }
  }

  public void record(Sql sql, SignOut out) {
    record(
        sql,
        deviceKey(out.app(), out.deviceId()),
        WithdrawalFilter.hint(out.app(), out.deviceId()),
        out.at());
  }

  /**
   * Turns are taken under a lock, so they become visible in their order and {@link
   * WithdrawalFilter} can read on from the last it saw. They follow the clock, so that they still
   * rise after a restore.
   */
  private void record(Sql sql, UUID key, int hint, Instant at) {
    WithdrawalFilter.of(service).set(hint);
    sql.update(
        """
        WITH alone AS MATERIALIZED (SELECT pg_advisory_xact_lock(hashtext('%1$s.withdrawals')))
        INSERT INTO %1$s.withdrawals AS known (key, at, hint, turn)
        SELECT ?, ?, ?, setval('%1$s.withdrawal_turns', greatest(
          nextval('%1$s.withdrawal_turns'), (extract(epoch FROM clock_timestamp()) * 1e6)::bigint))
        FROM alone
        ON CONFLICT (key) DO UPDATE SET at = greatest(known.at, excluded.at)
        """
            .formatted(service.schema()),
        key,
        at,
        hint);
  }

  /** The key under which a cancellation is kept, for a query that joins the table itself. */
  public static UUID notificationKey(String app, String notificationId) {
    return Ids.of("notification", app, notificationId);
  }

  static UUID deviceKey(String app, String deviceId) {
    return Ids.of("device", app, deviceId);
  }

  static UUID userKey(String app, String user) {
    return Ids.of("user", app, user);
  }
}
