package dev.belfry.gateway.inbox;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Device;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Marks items as read or archived. Reading one is reported as {@code opened}, which ends its route.
 */
@Singleton
class Marks {
  /** Reading a neglected inbox at once reports only its newest items. */
  private static final int MOST_REPORTED = 1000;

  /** Each sets or clears one time. Setting it again keeps the first. */
  enum Mark {
    READ("read_at", true),
    UNREAD("read_at", false),
    ARCHIVE("archived_at", true),
    UNARCHIVE("archived_at", false);

    private final String column;
    private final boolean sets;

    Mark(String column, boolean sets) {
      this.column = column;
      this.sets = sets;
    }
  }

  private record Opened(String notificationId, boolean followed) {
    static Opened read(ResultSet row) throws SQLException {
      return new Opened(row.getString("notification_id"), row.getBoolean("followed"));
    }
  }

  private final Database database;
  private final Publisher publisher;
  private final Clock clock;

  Marks(Database database, Publisher publisher, Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.clock = clock;
  }

  /** Returns the unread count that results. */
  long mark(InboxOwner owner, String notificationId, Mark mark) {
    return change(
        owner,
        (sql, now) -> {
          String value = mark.sets ? "coalesce(" + mark.column + ", ?)" : "?::timestamptz";
          Opened item =
              sql.first(
                      "UPDATE gateway.inbox_items SET "
                          + mark.column
                          + " = "
                          + value
                          + " WHERE key = ? RETURNING notification_id, followed",
                      Opened::read,
                      mark.sets ? now : null,
                      owner.itemKey(notificationId))
                  .orElseThrow(() -> Problem.about("id", 404, "The inbox has no such item"));
          return mark == Mark.READ ? List.of(item) : List.of();
        });
  }

  long readAll(InboxOwner owner) {
    return change(
        owner,
        (sql, now) ->
            sql.query(
                """
                WITH marked AS (
                  UPDATE gateway.inbox_items SET read_at = ?
                  WHERE app = ? AND user_id = ? AND read_at IS NULL AND archived_at IS NULL
                  RETURNING notification_id, followed, position)
                SELECT * FROM marked ORDER BY position DESC LIMIT ?
                """,
                Opened::read,
                now,
                owner.app(),
                owner.user(),
                MOST_REPORTED));
  }

  /** It commits only once Kafka has the reports, so a 503 has changed nothing. */
  private long change(InboxOwner owner, BiFunction<Sql, Instant, List<Opened>> change) {
    Instant now = clock.instant();
    return database.callInTransaction(
        sql -> {
          Revisions.raise(sql, Set.of(owner), now);
          List<Opened> opened = change.apply(sql, now);
          publisher.publish(outbox -> opened.forEach(item -> report(owner, item, now, outbox)));
          return new Feed(sql, owner).unread();
        });
  }

  private static void report(InboxOwner owner, Opened item, Instant now, Outbox outbox) {
    Outcome outcome =
        new Outcome(
            owner.app(),
            item.notificationId(),
            owner.user(),
            Device.INBOX.id(),
            Provider.INBOX,
            Status.OPENED,
            null,
            null,
            now,
            null);
    if (item.followed()) {
      outbox.sendFollowed(outcome);
    } else {
      outbox.send(outcome);
    }
  }
}
