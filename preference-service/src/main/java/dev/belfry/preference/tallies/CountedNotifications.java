package dev.belfry.preference.tallies;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Subject;
import dev.belfry.contract.WireName;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Ids;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Remembers each counted notification, in the transaction that counts it, so that a replayed record
 * is counted once and comes to the same result.
 */
public final class CountedNotifications {
  private final Map<UUID, CountedNotification> known = new HashMap<>();
  private final Set<UUID> added = new HashSet<>();

  private CountedNotifications() {}

  public static UUID key(Subject subject) {
    return Ids.of(subject.app(), subject.notificationId(), requireNonNull(subject.user()));
  }

  /** Call it with the users' tallies locked, or it may miss what another replica is counting. */
  public static CountedNotifications read(Sql sql, Collection<UUID> keys) {
    CountedNotifications counted = new CountedNotifications();
    if (!keys.isEmpty()) {
      sql.lookUp(
              "SELECT key, result, badge, detail FROM preference.ledger WHERE key = ANY(?)",
              row ->
                  Map.entry(
                      row.getObject("key", UUID.class),
                      new CountedNotification(
                          WireName.parse(
                              CountedNotification.Result.class, "result", row.getString("result")),
                          row.getObject("badge", Integer.class),
                          row.getString("detail"))),
              Column.uuids(keys, key -> key))
          .forEach(row -> counted.known.put(row.getKey(), row.getValue()));
    }
    return counted;
  }

  public @Nullable CountedNotification find(UUID key) {
    return known.get(key);
  }

  /** The first entry for a key stands. */
  public void add(UUID key, CountedNotification entry) {
    if (known.putIfAbsent(key, entry) == null) {
      added.add(key);
    }
  }

  public void save(Sql sql, Instant now) {
    if (!added.isEmpty()) {
      List<CountedNotification> entries =
          added.stream().map(key -> requireNonNull(known.get(key))).toList();
      sql.update(
          """
          INSERT INTO preference.ledger (at, key, result, badge, detail)
          SELECT ?, * FROM unnest(?, ?, ?, ?) ON CONFLICT DO NOTHING
          """,
          now,
          Column.uuids(added, key -> key),
          Column.wireNames(entries, CountedNotification::result),
          Column.ints(entries, CountedNotification::badge),
          Column.texts(entries, CountedNotification::detail));
    }
  }
}
