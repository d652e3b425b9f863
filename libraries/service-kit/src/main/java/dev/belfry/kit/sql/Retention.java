package dev.belfry.kit.sql;

import java.time.Instant;

/** Deletes a table's old rows, a bounded number at a time. */
public record Retention(String table, String column) {
  private static final int STEP = 5000;

  /** Returns whether more may be left. */
  public boolean sweep(Database database, Instant before) {
    String statement =
        """
        DELETE FROM %1$s WHERE ctid = ANY(ARRAY(
          SELECT ctid FROM %1$s WHERE %2$s < ? LIMIT %3$d FOR UPDATE SKIP LOCKED))
        """
            .formatted(table, column, STEP);
    return database.call(sql -> sql.update(statement, before)) == STEP;
  }
}
