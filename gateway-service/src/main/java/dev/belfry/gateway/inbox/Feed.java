package dev.belfry.gateway.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.kit.http.Page;
import dev.belfry.kit.sql.Sql;
import java.util.List;

/** Reads one inbox. */
record Feed(Sql sql, InboxOwner owner) {
  /** What waits in memory for a stream whose client does not read, besides one item. */
  private static final int BYTES_PER_WRITE = 64 << 10;

  /** Which items a list holds. An archived item is out of the feed, and counts as nothing. */
  enum State {
    ACTIVE("archived_at IS NULL"),
    UNREAD("archived_at IS NULL AND read_at IS NULL"),
    ARCHIVED("archived_at IS NOT NULL"),
    ALL("true");

    private final String condition;

    State(String condition) {
      this.condition = condition;
    }
  }

  record Position(long position) {}

  /** The newest first. */
  Page<Item> page(State state, long before, int limit) {
    List<Item> items =
        items(state.condition + " AND position < ?", "DESC", before, limit + 1, Page.MOST_BYTES);
    long bytes = items.stream().mapToLong(item -> item.content().getBytes(UTF_8).length).sum();
    int fitting = bytes > Page.MOST_BYTES ? Math.min(limit, items.size() - 1) : limit;
    return Page.of(items, fitting, item -> new Position(item.position()));
  }

  /** What came after a position, the oldest first. It may stop short of {@code most}. */
  List<Item> after(long position, int most) {
    return items(
        State.ACTIVE.condition + " AND position > ?", "ASC", position, most, BYTES_PER_WRITE);
  }

  long unread() {
    return number("count(*)", State.UNREAD);
  }

  long lastPosition() {
    return number("coalesce(max(position), 0)", State.ALL);
  }

  private long number(String aggregate, State state) {
    return sql.query(
            "SELECT %s FROM gateway.inbox_items WHERE app = ? AND user_id = ? AND %s"
                .formatted(aggregate, state.condition),
            row -> row.getLong(1),
            owner.app(),
            owner.user())
        .get(0);
  }

  /** Stops with the item that passes the bound in bytes. */
  private List<Item> items(String condition, String order, long position, int most, int bytes) {
    return sql.query(
        """
        SELECT * FROM (
          SELECT *, sum(octet_length(content)) OVER (ORDER BY position %2$s ROWS UNBOUNDED PRECEDING)
                    - octet_length(content) AS bytes_before
          FROM gateway.inbox_items WHERE app = ? AND user_id = ? AND %1$s
          ORDER BY position %2$s LIMIT ?) AS page
        WHERE bytes_before <= ? ORDER BY position %2$s
        """
            .formatted(condition, order),
        Item::read,
        owner.app(),
        owner.user(),
        position,
        most,
        bytes);
  }
}
