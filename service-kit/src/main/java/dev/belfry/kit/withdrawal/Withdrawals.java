package dev.belfry.kit.withdrawal;

import dev.belfry.contract.Subject;
import dev.belfry.contract.pipeline.Command;
import dev.belfry.contract.pipeline.Ids;
import dev.belfry.kit.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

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

  /** Returns once {@link #knownAmong} sees, on every replica, all that was recorded before. */
  static void awaitEveryReplica() {
    new CompletableFuture<>().completeOnTimeout(LAG, LAG.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  private Withdrawn among(Sql sql, Collection<? extends Subject> subjects, Duration lag) {
    Hints hints = Hints.of(service);
    hints.catchUp(sql, lag);
    Set<UUID> keys = new HashSet<>();
    for (Subject subject : subjects) {
      if (hints.mayCover(subject.app(), subject.notificationId())) {
        keys.add(notificationKey(subject.app(), subject.notificationId()));
      }
      String user = subject.user();
      if (user != null && hints.mayCover(subject.app(), user)) {
        keys.add(userKey(subject.app(), user));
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

  /**
   * Turns are taken under a lock, so they become visible in their order and {@link Hints} can read
   * on from the last it saw. They follow the clock, so that they still rise after a restore.
   */
  public void record(Sql sql, Command command) {
    boolean cancel = command instanceof Command.Cancel;
    String name =
        cancel ? ((Command.Cancel) command).notificationId() : ((Command.Erase) command).user();
    int hint = Hints.hint(command.app(), name);
    Hints.of(service).set(hint);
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
        cancel ? notificationKey(command.app(), name) : userKey(command.app(), name),
        command.at(),
        hint);
  }

  /** The key under which a cancellation is kept, for a query that joins the table itself. */
  public static UUID notificationKey(String app, String notificationId) {
    return Ids.of("notification", app, notificationId);
  }

  static UUID userKey(String app, String user) {
    return Ids.of("user", app, user);
  }
}
