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

/**
 * One service's memory of cancellations and erasures, for the records that are still on their way.
 * It holds hashes, not the ids themselves.
 */
public record Withdrawals(Service service) {
  /** Longer than the furthest that a notification can be scheduled, with its ttl. */
  public static final Duration KEPT = Duration.ofDays(400);

  /** Looks up a whole batch in one query. */
  public Withdrawn among(Sql sql, Collection<? extends Subject> subjects) {
    Set<UUID> keys = new HashSet<>();
    for (Subject subject : subjects) {
      keys.add(notificationKey(subject.app(), subject.notificationId()));
      String user = subject.user();
      if (user != null) {
        keys.add(userKey(subject.app(), user));
      }
    }
    Map<UUID, Instant> found = new HashMap<>();
    sql.query(
            "SELECT key, at FROM " + service.schema() + ".withdrawals WHERE key = ANY(?)",
            row -> Map.entry(row.getObject("key", UUID.class), Sql.instant(row, "at")),
            Column.uuids(keys, key -> key))
        .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
    return new Withdrawn(found);
  }

  public void record(Sql sql, Command command) {
    UUID key =
        command instanceof Command.Cancel cancel
            ? notificationKey(cancel.app(), cancel.notificationId())
            : userKey(command.app(), ((Command.Erase) command).user());
    sql.update(
        """
        INSERT INTO %s.withdrawals AS known VALUES (?, ?)
        ON CONFLICT (key) DO UPDATE SET at = greatest(known.at, excluded.at)
        """
            .formatted(service.schema()),
        key,
        command.at());
  }

  /** The key under which a cancellation is kept, for a query that joins the table itself. */
  public static UUID notificationKey(String app, String notificationId) {
    return Ids.of("notification", app, notificationId);
  }

  static UUID userKey(String app, String user) {
    return Ids.of("user", app, user);
  }
}
