package dev.belfry.gateway.history;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Outcome;
import dev.belfry.gateway.intake.NotificationKey;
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
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads the history's rows. One can hold thousands of outcomes, so they are read by size. */
public final class HistoryRows {
  /** Far more than a notification without a tally can have. */
  private static final int MOST_COUNTED = 5000;

  /** One query reads about this much, and the row that passes it. */
  private static final int BYTES_PER_QUERY = 512 << 10;

  /** Far more than the outcomes of one device can take. */
  private static final int MOST_BYTES_OF_ONE_DEVICE = 64 << 10;

  /** How much is read to count one page of notifications. */
  private static final int MOST_BYTES_COUNTED = 16 << 20;

  private static final String ROW_BYTES =
      "(octet_length(events) + octet_length(notification_id) + 2 * octet_length(recipient) + 100)";

  /** A place in one user's history. */
  record UserPosition(Instant at, String id) {}

  /** Rows in order, and whether their size kept further ones out. */
  record Run(List<HistoryRow> rows, boolean more) {}

  /** The first {@code most} rows of a notification, and their size. */
  private record Extent(String id, int most, long bytes) {}

  private HistoryRows() {}

  /** What {@code view} makes of the outcomes of notifications that each went to one device. */
  public static <T> Map<String, T> ofSingleDevices(
      Sql sql, String app, Collection<String> ids, Function<List<Outcome>, Optional<T>> view) {
    List<Extent> extents =
        extents(sql, app, ids, id -> 10).stream()
            .filter(extent -> extent.bytes() <= MOST_BYTES_OF_ONE_DEVICE)
            .toList();
    Map<String, T> seen = new TreeMap<>();
    for (List<Extent> group : groups(extents)) {
      Map<String, List<Outcome>> outcomes = new HashMap<>();
      for (HistoryRow row : firstRows(sql, app, group)) {
        outcomes
            .computeIfAbsent(row.notificationId(), id -> new ArrayList<>())
            .addAll(row.outcomes());
      }
      outcomes.forEach(
          (id, each) -> {
            each.sort(Comparator.comparing(Outcome::at));
            view.apply(each).ifPresent(shown -> seen.put(id, shown));
          });
    }
    return seen;
  }

  /** The rows of a notification from {@code recipient} on. */
  static Run from(Sql sql, NotificationKey key, String recipient, int most) {
    return run(
        sql,
        "notification_id = ? AND app = ? AND recipient >= ?",
        "recipient",
        key.id(),
        key.app(),
        recipient,
        most);
  }

  /** How many of a notification's recipients have a row, up to {@code most}. */
  static int recipients(Sql sql, NotificationKey key, int most) {
    return sql.query(
            """
            SELECT count(*) FROM (
              SELECT FROM gateway.history
              WHERE notification_id = ? AND app = ? AND recipient > '' LIMIT ?) AS part
            """,
            row -> row.getInt(1),
            key.id(),
            key.app(),
            most)
        .get(0);
  }

  static Optional<HistoryRow> find(Sql sql, NotificationKey key, String user) {
    return sql.first(
        "SELECT * FROM gateway.history WHERE notification_id = ? AND app = ? AND recipient = ?",
        HistoryRow::read,
        key.id(),
        key.app(),
        RowKey.recipient(user));
  }

  static Run ofUser(Sql sql, String app, String user, UserPosition before, int most) {
    return run(
        sql,
        "recipient = ? AND app = ? AND user_id IS NOT NULL AND (first_at, notification_id) < (?, ?)",
        "first_at DESC, notification_id DESC",
        RowKey.recipient(user),
        app,
        before.at(),
        before.id(),
        most);
  }

  /**
   * A large notification's come from its tally, and a small one's from its rows. When that is much
   * to read, the later ids are left out, but never the first.
   */
  static Map<String, StatusCounts> counts(Sql sql, String app, List<String> ids) {
    Map<String, StatusCounts> tallies = StatusTotals.of(sql, app, ids);
    Map<String, StatusCounts> counts = new HashMap<>();
    Map<String, StatusCounts> wholes = new HashMap<>();
    Consumer<HistoryRow> count =
        row -> {
          if (row.key().isWhole()) {
            wholes.put(row.notificationId(), row.counts());
          } else if (!tallies.containsKey(row.notificationId())) {
            requireNonNull(counts.get(row.notificationId())).add(row.counts(), 1);
          }
        };
    long bytes = 0;
    for (List<Extent> group :
        groups(extents(sql, app, ids, id -> tallies.containsKey(id) ? 1 : MOST_COUNTED))) {
      if (bytes > MOST_BYTES_COUNTED) {
        break;
      }
      for (Extent extent : group) {
        counts.put(extent.id(), tallies.getOrDefault(extent.id(), new StatusCounts()));
        bytes += extent.bytes();
      }
      if (group.get(0).bytes() > BYTES_PER_QUERY) {
        walk(sql, app, group.get(0), count);
      } else {
        firstRows(sql, app, group).forEach(count);
      }
    }
    wholes.forEach((id, whole) -> requireNonNull(counts.get(id)).addWhole(whole));
    return counts;
  }

  /** It has two rows if there are two, since a page may begin at the very end of the first. */
  private static Run run(Sql sql, String condition, String order, Object... argumentsAndLimit) {
    List<Map.Entry<HistoryRow, Boolean>> rows =
        sql.query(
            """
            SELECT * FROM (
              SELECT *, row_number() OVER part AS nth, lead(true, 1, false) OVER part AS followed,
                     sum(%3$s) OVER part - %3$s AS bytes_before
              FROM (SELECT * FROM gateway.history WHERE %1$s ORDER BY %2$s LIMIT ?) AS asked
              WINDOW part AS (ORDER BY %2$s ROWS UNBOUNDED PRECEDING)) AS sized
            WHERE nth <= 2 OR bytes_before <= %4$d ORDER BY nth
            """
                .formatted(condition, order, ROW_BYTES, BYTES_PER_QUERY),
            row -> Map.entry(HistoryRow.read(row), row.getBoolean("followed")),
            argumentsAndLimit);
    return new Run(
        rows.stream().map(Map.Entry::getKey).toList(),
        !rows.isEmpty() && rows.get(rows.size() - 1).getValue());
  }

  private static void walk(Sql sql, String app, Extent extent, Consumer<HistoryRow> reader) {
    String next = RowKey.WHOLE;
    for (int left = extent.most(); left > 0; ) {
      Run run = from(sql, new NotificationKey(app, extent.id()), next, left);
      run.rows().forEach(reader);
      if (!run.more()) {
        return;
      }
      left -= run.rows().size();
      // The least text that sorts after the last recipient.
      next = run.rows().get(run.rows().size() - 1).key().recipient() + "\1";
    }
  }

  /** In the order of the ids. PostgreSQL knows a text's length without reading it. */
  private static List<Extent> extents(
      Sql sql, String app, Collection<String> ids, Function<String, Integer> most) {
    return sql.query(
        """
        SELECT id, most, (
          SELECT coalesce(sum(bytes), 0) FROM (
            SELECT %s AS bytes FROM gateway.history WHERE notification_id = wanted.id AND app = ?
            ORDER BY recipient LIMIT wanted.most) AS part)
        FROM unnest(?, ?) WITH ORDINALITY AS wanted (id, most, nth) ORDER BY nth
        """
            .formatted(ROW_BYTES),
        row -> new Extent(row.getString(1), row.getInt(2), row.getLong(3)),
        app,
        Column.texts(ids, id -> id),
        Column.ints(ids, id -> most.apply(id)));
  }

  /** Each group fits one query, or else is a single notification. */
  private static List<List<Extent>> groups(List<Extent> extents) {
    List<List<Extent>> groups = new ArrayList<>();
    long bytes = 0;
    for (Extent extent : extents) {
      if (groups.isEmpty() || bytes + extent.bytes() > BYTES_PER_QUERY) {
        groups.add(new ArrayList<>());
        bytes = 0;
      }
      groups.get(groups.size() - 1).add(extent);
      bytes += extent.bytes();
    }
    return groups;
  }

  private static List<HistoryRow> firstRows(Sql sql, String app, List<Extent> group) {
    return sql.query(
        """
        SELECT part.* FROM unnest(?, ?) AS wanted (id, most), LATERAL (
          SELECT * FROM gateway.history WHERE notification_id = wanted.id AND app = ?
          ORDER BY recipient LIMIT wanted.most) AS part
        """,
        HistoryRow::read,
        Column.texts(group, Extent::id),
        Column.ints(group, Extent::most),
        app);
  }
}
