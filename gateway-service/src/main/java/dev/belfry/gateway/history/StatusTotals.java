package dev.belfry.gateway.history;

import dev.belfry.gateway.intake.AcceptedRequest;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Running counts for large notifications, so that polling a broadcast reads one row. They change in
 * the same transaction as the history, and leave out the row of the request as a whole.
 */
public final class StatusTotals {
  private static final class Tally {
    final StatusCounts counts;
    Instant keptFrom;

    Tally(StatusCounts counts, Instant keptFrom) {
      this.counts = counts;
      this.keptFrom = keptFrom;
    }
  }

  private StatusTotals() {}

  /** Starts the tallies of those that need one. It must precede their first outcome. */
  public static void open(Sql sql, Collection<AcceptedRequest> requests) {
    List<AcceptedRequest> large =
        requests.stream().filter(request -> request.summary().large()).toList();
    if (!large.isEmpty()) {
      sql.update(
          """
          INSERT INTO gateway.tallies (app, notification_id, kept_from)
          SELECT * FROM unnest(?, ?, ?) ORDER BY 2, 1 ON CONFLICT DO NOTHING
          """,
          Column.texts(large, request -> request.key().app()),
          Column.texts(large, request -> request.key().id()),
          Column.instants(large, request -> request.summary().dueAt()));
    }
  }

  static void apply(Sql sql, List<Appends.Change> changes) {
    Map<NotificationKey, Tally> tallies = lock(sql, changes);
    if (tallies.isEmpty()) {
      return;
    }
    for (Appends.Change change : changes) {
      Tally tally = tallies.get(change.key().notification());
      if (tally != null && !change.key().isWhole()) {
        tally.counts.add(change.after().counts(false), 1);
        if (!change.before().events().isEmpty()) {
          tally.counts.add(change.before().counts(false), -1);
        }
        tally.keptFrom =
            change.keptFrom().isAfter(tally.keptFrom) ? change.keptFrom() : tally.keptFrom;
      }
    }
    Set<Map.Entry<NotificationKey, Tally>> rows = tallies.entrySet();
    sql.update(
        """
        INSERT INTO gateway.tallies (app, notification_id, counts, kept_from)
        SELECT * FROM unnest(?, ?, ?, ?)
        ON CONFLICT (notification_id, app) DO UPDATE SET counts = excluded.counts, kept_from = excluded.kept_from
        """,
        Column.texts(rows, row -> row.getKey().app()),
        Column.texts(rows, row -> row.getKey().id()),
        Column.texts(rows, row -> row.getValue().counts.json()),
        Column.instants(rows, row -> row.getValue().keptFrom));
  }

  static Map<String, StatusCounts> of(Sql sql, String app, Collection<String> ids) {
    Map<String, StatusCounts> found = new HashMap<>();
    sql.query(
            "SELECT notification_id, counts FROM gateway.tallies WHERE notification_id = ANY(?) AND app = ?",
            row -> Map.entry(row.getString(1), StatusCounts.parse(row.getString(2))),
            Column.texts(ids, id -> id),
            app)
        .forEach(row -> found.put(row.getKey(), row.getValue()));
    return found;
  }

  /** Matching by id alone is cheaper than a join; another app's tally is written back unchanged. */
  private static Map<NotificationKey, Tally> lock(Sql sql, List<Appends.Change> changes) {
    Set<String> ids = new HashSet<>();
    changes.forEach(change -> ids.add(change.key().notification().id()));
    Map<NotificationKey, Tally> tallies = new HashMap<>();
    sql.query(
            """
            SELECT * FROM gateway.tallies WHERE notification_id = ANY(?)
            ORDER BY notification_id, app FOR UPDATE
            """,
            row ->
                Map.entry(
                    new NotificationKey(row.getString("app"), row.getString("notification_id")),
                    new Tally(
                        StatusCounts.parse(row.getString("counts")),
                        Sql.instant(row, "kept_from"))),
            Column.texts(ids, id -> id))
        .forEach(row -> tallies.put(row.getKey(), row.getValue()));
    return tallies;
  }
}
