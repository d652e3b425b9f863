package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.Breaker;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Picks a probe from a backlog: a delivery of an owner who has not just failed, however many of
 * other owners' come before it. It takes from both ends in turn, since a run of bad tokens of many
 * owners is at one end or the other.
 */
final class Probes {
  /** Bounds the search among the suspects' own deliveries. */
  private static final int MOST_RANKED = 100_000;

  private static final String OF_OTHERS =
      """
      SELECT id FROM dispatch.timers
      WHERE kind = ? AND coalesce(user_id, device_id COLLATE "C") NOT IN (SELECT unnest(?))
      ORDER BY due_at %s LIMIT 1 FOR UPDATE SKIP LOCKED
      """;

  private static final String OF_SUSPECTS =
      """
      SELECT id
      FROM (SELECT id, due_at, coalesce(user_id, device_id COLLATE "C") AS owner
            FROM dispatch.timers WHERE kind = ? ORDER BY due_at %s LIMIT ?) AS waiting
      JOIN unnest(?) WITH ORDINALITY AS suspects (owner, slot) USING (owner)
      ORDER BY slot, due_at LIMIT 1
      """;

  private final Map<String, Boolean> fromTheEnd = new ConcurrentHashMap<>();

  /** Deletes and returns one of the backlog's timers, or none. */
  List<Timer> claim(Sql sql, String kind, Breaker.Candidates candidates) {
    String order = fromTheEnd.merge(kind, true, Boolean::logicalXor) ? "DESC" : "ASC";
    List<String> suspects = candidates.suspects();
    List<UUID> ids =
        sql.query(OF_OTHERS.formatted(order), Probes::id, kind, Column.texts(suspects, it -> it));
    if (ids.isEmpty() && candidates.eligible() > 0) {
      Column eligible = Column.texts(suspects.subList(0, candidates.eligible()), it -> it);
      ids = sql.query(OF_SUSPECTS.formatted(order), Probes::id, kind, MOST_RANKED, eligible);
    }
    return new Timers(Service.DISPATCH).take(sql, ids);
  }

  private static UUID id(ResultSet row) throws SQLException {
    return row.getObject("id", UUID.class);
  }
}
