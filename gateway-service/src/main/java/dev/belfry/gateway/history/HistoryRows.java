package dev.belfry.gateway.history;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Outcome;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Reads the history's rows. */
public final class HistoryRows {
  /** Far more than a notification without a tally can have. */
  private static final int MOST_COUNTED = 5000;

  /** A place in one user's history. */
  record UserPosition(Instant at, String id) {}

  private record Counted(RowKey key, Counts counts) {}

  private HistoryRows() {}

  /** The outcomes of notifications that each went to one device, by id. */
  public static Map<String, List<Outcome>> ofSingleDevices(
      Sql sql, String app, Collection<String> ids) {
    Map<String, List<Outcome>> outcomes = new HashMap<>();
    for (HistoryRow row : firstRows(sql, app, ids, id -> 10, HistoryRow::read)) {
      outcomes
          .computeIfAbsent(row.notificationId(), id -> new ArrayList<>())
          .addAll(row.outcomes());
    }
    outcomes.values().forEach(each -> each.sort(Comparator.comparing(Outcome::at)));
    return outcomes;
  }

  /** The rows of a notification from {@code recipient} on. */
  static List<HistoryRow> from(Sql sql, NotificationKey key, String recipient, int most) {
    return sql.query(
        """
        SELECT * FROM gateway.history WHERE notification_id = ? AND app = ? AND recipient >= ?
        ORDER BY recipient LIMIT ?
        """,
        HistoryRow::read,
        key.id(),
        key.app(),
        recipient,
        most);
  }

  static Optional<HistoryRow> find(Sql sql, NotificationKey key, String user) {
    return sql.first(
        "SELECT * FROM gateway.history WHERE notification_id = ? AND app = ? AND recipient = ?",
        HistoryRow::read,
        key.id(),
        key.app(),
        RowKey.recipient(user));
  }

  static List<HistoryRow> ofUser(Sql sql, String app, String user, UserPosition before, int most) {
    return sql.query(
        """
        SELECT * FROM gateway.history
        WHERE recipient = ? AND app = ? AND user_id IS NOT NULL AND (first_at, notification_id) < (?, ?)
        ORDER BY first_at DESC, notification_id DESC LIMIT ?
        """,
        HistoryRow::read,
        RowKey.recipient(user),
        app,
        before.at(),
        before.id(),
        most);
  }

  /** A large notification's come from its tally, and a small one's from its rows. */
  static Map<String, Counts> counts(Sql sql, String app, Collection<String> ids) {
    Map<String, Counts> counts = Tallies.of(sql, app, ids);
    Set<String> tallied = Set.copyOf(counts.keySet());
    ids.forEach(id -> counts.putIfAbsent(id, new Counts()));
    List<Counted> rows =
        firstRows(
            sql,
            app,
            ids,
            id -> tallied.contains(id) ? 1 : MOST_COUNTED,
            row -> {
              HistoryRow read = HistoryRow.read(row);
              return new Counted(read.key(), read.counts());
            });
    for (Counted row : rows) {
      String id = row.key.notification().id();
      if (!row.key.isWhole() && !tallied.contains(id)) {
        requireNonNull(counts.get(id)).add(row.counts, 1);
      }
    }
    for (Counted row : rows) {
      if (row.key.isWhole()) {
        requireNonNull(counts.get(row.key.notification().id())).addWhole(row.counts);
      }
    }
    return counts;
  }

  private static <T> List<T> firstRows(
      Sql sql,
      String app,
      Collection<String> ids,
      Function<String, Integer> most,
      Sql.Row<T> reader) {
    return sql.query(
        """
        SELECT part.* FROM unnest(?, ?) AS wanted (id, most), LATERAL (
          SELECT * FROM gateway.history WHERE notification_id = wanted.id AND app = ?
          ORDER BY recipient LIMIT wanted.most) AS part
        """,
        reader,
        Column.texts(ids, id -> id),
        Column.ints(ids, id -> most.apply(id)),
        app);
  }
}
