package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.util.List;

/** The statements of a replay, which takes letters a batch at a time. */
@Singleton
class ReplayQueries {

  private static final int MOST_PER_TAKE = 500;
  private static final int MOST_BYTES_PER_TAKE = 4 << 20;

  private final Database database;

  ReplayQueries(Database database) {
    this.database = database;
  }

  /** The position of the newest, or 0. */
  long newest(SqlCondition filter) {
    return aggregate("max(position)", filter);
  }

  long count(SqlCondition filter) {
    return aggregate("count(*)", filter);
  }

  /** Locks and returns the oldest that nobody else holds, bounded in number and in bytes. */
  List<StoredLetter> claim(Sql sql, SqlCondition filter) {
    String query =
        """
        SELECT %s FROM dispatch.dead_letters WHERE %s
        ORDER BY position LIMIT %d FOR UPDATE SKIP LOCKED
        """
            .formatted(Sized.COLUMNS, filter.text(), MOST_PER_TAKE);
    List<Sized> oldest = sql.query(query, Sized::read, filter.arguments());
    return LetterRows.lock(sql, Sized.firstPart(oldest, MOST_BYTES_PER_TAKE));
  }

  void markUnreplayable(Sql sql, List<Long> positions) {
    sql.update(
        "UPDATE dispatch.dead_letters SET replayable = false WHERE position = ANY(?)",
        Column.longs(positions, position -> position));
  }

  private long aggregate(String function, SqlCondition filter) {
    String query = "SELECT " + function + " FROM dispatch.dead_letters WHERE " + filter.text();
    return database.call(sql -> sql.query(query, row -> row.getLong(1), filter.arguments())).get(0);
  }
}
