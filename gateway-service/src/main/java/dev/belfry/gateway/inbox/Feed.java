package dev.belfry.gateway.inbox;

import dev.belfry.kit.sql.Sql;
import java.util.List;

/** Reads one inbox for its streams, whose chore stays outside JTA. */
record Feed(Sql sql, InboxOwner owner) {
  /** What waits in memory for a stream whose client does not read, besides one item. */
  private static final int BYTES_PER_WRITE = 64 << 10;

  /** What came after a position, the oldest first. It stops with the item that fills a write. */
  List<Item> after(long position, int most) {
    return sql.query(
        """
        SELECT * FROM (
          SELECT *, sum(octet_length(content)) OVER (ORDER BY position ROWS UNBOUNDED PRECEDING)
            - octet_length(content) AS bytes_before
          FROM gateway.inbox_items
          WHERE app = ? AND user_id = ? AND archived_at IS NULL AND position > ?
          ORDER BY position LIMIT ?) AS page
        WHERE bytes_before <= ? ORDER BY position
        """,
        Item::read,
        owner.app(),
        owner.user(),
        position,
        most,
        BYTES_PER_WRITE);
  }

  long unread() {
    return sql.query(
            """
            SELECT count(*) FROM gateway.inbox_items
            WHERE app = ? AND user_id = ? AND archived_at IS NULL AND read_at IS NULL
            """,
            row -> row.getLong(1),
            owner.app(),
            owner.user())
        .get(0);
  }
}
