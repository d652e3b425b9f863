package dev.belfry.kit.timers;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Subject;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Command;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One service's table of timers. */
public record Timers(Service service) {
  private static final long MOST_BYTES_PER_CLAIM = 4 << 20;

  private record StoredSubject(
      String app,
      String notificationId,
      @Nullable String user,
      @Nullable String deviceId,
      @Nullable Provider provider,
      Instant began)
      implements Subject {}

  /** Stores timers, each replacing any of the same kind and id. */
  public void set(Sql sql, Collection<Timer> timers) {
    if (timers.isEmpty()) {
      return;
    }
    // One statement cannot change a row twice, and a fixed order keeps two from deadlocking.
    Map<Timer, Timer> latest =
        new TreeMap<>(Comparator.comparing(Timer::id).thenComparing(Timer::kind));
    timers.forEach(timer -> latest.put(timer, timer));
    Collection<Timer> rows = latest.values();
    sql.update(
        """
        INSERT INTO %s (kind, id, due_at, app, notification_id, user_id, device_id, provider,
                        began, cancellable, payload)
        SELECT * FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (id, kind) DO UPDATE
        SET due_at = excluded.due_at, notification_id = excluded.notification_id,
            began = excluded.began, cancellable = excluded.cancellable, payload = excluded.payload
        """
            .formatted(table()),
        Column.texts(rows, Timer::kind),
        Column.uuids(rows, Timer::id),
        Column.instants(rows, Timer::dueAt),
        Column.texts(rows, timer -> timer.subject().app()),
        Column.texts(rows, timer -> timer.subject().notificationId()),
        Column.texts(rows, timer -> timer.subject().user()),
        Column.texts(rows, timer -> timer.subject().deviceId()),
        Column.wireNames(rows, timer -> timer.subject().provider()),
        Column.instants(rows, timer -> timer.subject().began()),
        Column.flags(rows, Timer::cancellable),
        Column.texts(rows, Timer::payload));
  }

  /** Deletes timers and returns them, so that of two who try, only one gets each. */
  public List<Timer> take(Sql sql, Collection<UUID> ids) {
    return ids.isEmpty()
        ? List.of()
        : sql.query(
            "DELETE FROM " + table() + " WHERE id = ANY(?) RETURNING *",
            Timers::read,
            Column.uuids(ids, id -> id));
  }

  /** Deletes some of the timers that a cancellation covers, and returns what they were about. */
  public List<Subject> takeCancelled(Sql sql, Command.Cancel cancel, int most) {
    return sql.query(
        """
        DELETE FROM %1$s WHERE ctid = ANY(ARRAY(
          SELECT ctid FROM %1$s WHERE app = ? AND notification_id = ? AND cancellable AND began <= ?
          LIMIT ? FOR UPDATE SKIP LOCKED))
        RETURNING app, notification_id, user_id, device_id, provider, began
        """
            .formatted(table()),
        Timers::subject,
        cancel.app(),
        cancel.notificationId(),
        cancel.at(),
        most);
  }

  /** Whether any timer that a cancellation covers is left, be it in another's hands. */
  public boolean anyCancelled(Sql sql, Command.Cancel cancel) {
    return sql.first(
            "SELECT FROM "
                + table()
                + " WHERE app = ? AND notification_id = ? AND cancellable AND began <= ? LIMIT 1",
            row -> true,
            cancel.app(),
            cancel.notificationId(),
            cancel.at())
        .isPresent();
  }

  /** Deletes and returns a timer, unless another replica has fired it or set it anew. */
  List<Timer> takeUnchanged(Sql sql, Timer timer) {
    return sql.query(
        "DELETE FROM " + table() + " WHERE id = ? AND kind = ? AND due_at = ? RETURNING *",
        Timers::read,
        timer.id(),
        timer.kind(),
        timer.dueAt());
  }

  public void erase(Sql sql, Command.Erase erase) {
    sql.update(
        "DELETE FROM " + table() + " WHERE app = ? AND user_id = ? AND began <= ?",
        erase.app(),
        erase.user(),
        erase.at());
  }

  List<String> dueKinds(Sql sql, List<String> kinds, Instant now) {
    return sql.query(
        """
        SELECT wanted FROM unnest(?) AS wanted, LATERAL (
          SELECT FROM %s WHERE kind = wanted AND due_at <= ? ORDER BY due_at LIMIT 1) AS due
        """
            .formatted(table()),
        row -> row.getString(1),
        Column.texts(kinds, kind -> kind),
        now);
  }

  /** Deletes and returns the timers that are due first, bounded in number and in bytes. */
  public List<Timer> claim(Sql sql, String kind, Instant now, int most) {
    return sql.query(
        """
        WITH due AS (
          SELECT ctid AS row, due_at, octet_length(payload) AS size FROM %1$s
          WHERE kind = ? AND due_at <= ? ORDER BY due_at LIMIT ? FOR UPDATE SKIP LOCKED),
        sized AS (
          SELECT row, sum(size) OVER (ORDER BY due_at, row) - size AS bytes_before FROM due),
        taken AS (
          DELETE FROM %1$s WHERE ctid = ANY(ARRAY(SELECT row FROM sized WHERE bytes_before < ?))
          RETURNING *)
        SELECT * FROM taken ORDER BY due_at, began
        """
            .formatted(table()),
        Timers::read,
        kind,
        now,
        most,
        MOST_BYTES_PER_CLAIM);
  }

  private String table() {
    return service.schema() + ".timers";
  }

  private static Subject subject(ResultSet row) throws SQLException {
    return new StoredSubject(
        row.getString("app"),
        row.getString("notification_id"),
        row.getString("user_id"),
        row.getString("device_id"),
        Sql.optionalEnum(row, "provider", Provider.class),
        Sql.instant(row, "began"));
  }

  private static Timer read(ResultSet row) throws SQLException {
    return new Timer(
        row.getString("kind"),
        row.getObject("id", UUID.class),
        Sql.instant(row, "due_at"),
        subject(row),
        row.getBoolean("cancellable"),
        row.getString("payload"));
  }
}
