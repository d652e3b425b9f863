package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.http.Page;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** The table of dead letters, as the API sees it. */
@Singleton
class Letters {
  /** A list shows only originals and keys up to this size. */
  private static final int MOST_BYTES_LISTED = 8 * 1024;

  private static final int MOST_BYTES_PER_PAGE = 1 << 20;
  private static final int MOST_PER_TAKE = 500;
  private static final int MOST_BYTES_PER_TAKE = 4 << 20;

  private static final String LISTED =
      """
      (SELECT %2$s, CASE WHEN size <= %1$d THEN original END AS original,
              CASE WHEN octet_length(key) <= %1$d THEN key END AS key
       FROM dispatch.dead_letters) listed
      """
          .formatted(MOST_BYTES_LISTED, StoredLetter.COLUMNS);

  /** Where a page ended. */
  record Cursor(long position) {}

  private final Database database;

  Letters(Database database) {
    this.database = database;
  }

  /** The newest first. A page ends at {@code most} letters, or sooner if they are large. */
  Page<StoredLetter> list(LetterFilter filter, int most) {
    String sizes =
        """
        SELECT position, 300 + coalesce(octet_length(original), 0) + coalesce(octet_length(key), 0)
                 + octet_length(concat(notification_id, user_id, detail))
        FROM %s WHERE %s ORDER BY position DESC LIMIT %d
        """
            .formatted(LISTED, filter.condition(), most + 1);
    String letters = "SELECT * FROM " + LISTED + " WHERE position = ANY(?) ORDER BY position DESC";
    return database.call(
        sql -> {
          List<Sized> newest = sql.query(sizes, Sized::read, filter.arguments());
          int fitting = Math.min(most, Sized.firstPart(newest, MOST_BYTES_PER_PAGE).size());
          Page<Sized> page = Page.of(newest, fitting, last -> new Cursor(last.position()));
          return new Page<>(
              sql.query(letters, StoredLetter::read, Sized.positions(page.items())), page.next());
        });
  }

  Optional<StoredLetter> find(LetterFilter filter) {
    String query =
        "SELECT %s, key, original FROM dispatch.dead_letters WHERE %s"
            .formatted(StoredLetter.COLUMNS, filter.condition());
    return database.call(sql -> sql.first(query, StoredLetter::read, filter.arguments()));
  }

  void discard(LetterFilter filter) {
    String statement = "DELETE FROM dispatch.dead_letters WHERE " + filter.condition();
    database.run(sql -> sql.update(statement, filter.arguments()));
  }

  /** The position of the newest, or 0. */
  long newest(LetterFilter filter) {
    return aggregate("max(position)", filter);
  }

  long count(LetterFilter filter) {
    return aggregate("count(*)", filter);
  }

  /** Locks and returns the oldest that nobody else holds, bounded in number and in bytes. */
  List<StoredLetter> claim(Sql sql, LetterFilter filter) {
    String query =
        """
        SELECT %s FROM dispatch.dead_letters WHERE %s
        ORDER BY position LIMIT %d FOR UPDATE SKIP LOCKED
        """
            .formatted(Sized.COLUMNS, filter.condition(), MOST_PER_TAKE);
    List<Sized> oldest = sql.query(query, Sized::read, filter.arguments());
    return LetterRows.lock(sql, Sized.firstPart(oldest, MOST_BYTES_PER_TAKE));
  }

  void markUnreplayable(Sql sql, List<Long> positions) {
    sql.update(
        "UPDATE dispatch.dead_letters SET replayable = false WHERE position = ANY(?)",
        Column.longs(positions, position -> position));
  }

  private long aggregate(String function, LetterFilter filter) {
    String query = "SELECT " + function + " FROM dispatch.dead_letters WHERE " + filter.condition();
    return database.call(sql -> sql.query(query, row -> row.getLong(1), filter.arguments())).get(0);
  }
}
