package dev.belfry.gateway.history;

import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.CopyRows;
import dev.belfry.kit.sql.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Adds text to the history's rows, and makes those that are not there. */
final class RowWriter {
  /** From this many rows on, a notification gets statements of its own. */
  private static final int CROWD = 200;

  /** In a select list, unlike in FROM, unnest makes no copy of its array. */
  private static final String APPEND =
      """
      WITH written AS (
        INSERT INTO gateway.history AS known
          (app, notification_id, recipient, user_id, first_at, kept_from, events)
        SELECT unnest(?), unnest(?), unnest(?), unnest(?),
               to_timestamp(unnest(?) / 1000.0::float8), to_timestamp(unnest(?)), unnest(?)
        ON CONFLICT (notification_id, app, recipient) DO UPDATE
        SET events = known.events || excluded.events, kept_from = greatest(known.kept_from, excluded.kept_from)
        RETURNING app, notification_id, recipient, events, xmax <> 0 AS existed)
      SELECT app, notification_id, recipient, events FROM written WHERE existed
      """;

  /** Rewrites through the primary key; a join would leave the planner free to scan. */
  private static final String REWRITE =
      """
      INSERT INTO gateway.history (app, notification_id, recipient, events, first_at, kept_from)
      SELECT *, now(), now() FROM unnest(?, ?, ?, ?)
      ON CONFLICT (notification_id, app, recipient) DO UPDATE SET events = excluded.events
      """;

  private RowWriter() {}

  /** Returns the whole text of the rows that were there before. */
  static Map<RowKey, String> append(Sql sql, List<Addition> additions) {
    // In the primary key's order, so that one row after another finds its index page at hand.
    Map<NotificationKey, List<Addition>> byNotification = new TreeMap<>();
    for (Addition addition : additions) {
      byNotification
          .computeIfAbsent(addition.key().notification(), key -> new ArrayList<>(1))
          .add(addition);
    }
    List<Addition> rest = new ArrayList<>();
    byNotification.forEach(
        (notification, rows) ->
            rest.addAll(rows.size() < CROWD ? rows : insertNew(sql, notification, rows)));
    Map<RowKey, String> existing = new HashMap<>();
    if (!rest.isEmpty()) {
      sql.query(
              APPEND,
              row -> Map.entry(RowKey.read(row), row.getString("events")),
              Column.texts(rest, each -> each.key().notification().app()),
              Column.texts(rest, each -> each.key().notification().id()),
              Column.texts(rest, Addition::recipient),
              Column.texts(rest, Addition::user),
              Column.longs(rest, each -> each.firstAt().toEpochMilli()),
              Column.longs(rest, each -> each.keptFrom().getEpochSecond()),
              Column.texts(rest, Addition::text))
          .forEach(row -> existing.put(row.getKey(), row.getValue()));
    }
    return existing;
  }

  /** Replaces the text of rows that exist. */
  static void rewrite(Sql sql, List<Appends.Change> changes) {
    if (!changes.isEmpty()) {
      sql.update(
          REWRITE,
          Column.texts(changes, each -> each.key().notification().app()),
          Column.texts(changes, each -> each.key().notification().id()),
          Column.texts(changes, each -> each.key().recipient()),
          Column.texts(changes, each -> each.after().text()));
    }
  }

  /**
   * A broadcast's rows lie side by side, where asking for them and copying the new ones in costs
   * half of an upsert. A row has one writer, its partition's consumer. Should two meet, one batch
   * fails and is tried again.
   *
   * @return those whose rows exist
   */
  private static List<Addition> insertNew(
      Sql sql, NotificationKey notification, List<Addition> rows) {
    rows.sort(Comparator.comparing(Addition::recipient));
    Set<String> known =
        new HashSet<>(
            sql.lookUp(
                "SELECT recipient FROM gateway.history WHERE notification_id = ? AND app = ? AND recipient = ANY(?)",
                row -> row.getString(1),
                notification.id(),
                notification.app(),
                Column.texts(rows, Addition::recipient)));
    List<Addition> existing = new ArrayList<>();
    CopyRows fresh = new CopyRows();
    for (Addition row : rows) {
      if (known.contains(row.recipient())) {
        existing.add(row);
      } else {
        fresh.row(7).text(notification.app()).text(notification.id()).text(row.recipient());
        fresh.text(row.user()).time(row.firstAt()).time(row.keptFrom()).text(row.text());
      }
    }
    sql.copy(
        "gateway.history (app, notification_id, recipient, user_id, first_at, kept_from, events)",
        fresh);
    return existing;
  }
}
