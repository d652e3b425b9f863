package dev.belfry.gateway.intake;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Kind;
import dev.belfry.contract.WireName;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Ids;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The accepted requests, which are how a repeated id is recognised. */
public final class Requests {
  private static final int HASH_BYTES = Long.BYTES;
  private static final int SWEEP_STEP = 5000;
  static final String COLUMNS =
      "app, id, source, accepted_at, due_at, kind, category, template, audience, listed";

  /** A request to store, with the audience that only hashes are kept of. */
  public record Candidate(AcceptedRequest request, Audience to) {}

  /** A place in the list of an app's requests. */
  public record Position(Instant dueAt, String id) {}

  private Requests() {}

  public static Map<NotificationKey, AcceptedRequest> find(
      Sql sql, Collection<NotificationKey> keys) {
    Map<NotificationKey, AcceptedRequest> found = new HashMap<>();
    sql.query(
            """
            SELECT known.* FROM unnest(?, ?) AS wanted (app, id), LATERAL (
              SELECT %s FROM gateway.requests WHERE app = wanted.app AND id = wanted.id LIMIT 1) AS known
            """
                .formatted(COLUMNS),
            Requests::read,
            Column.texts(keys, NotificationKey::app),
            Column.texts(keys, NotificationKey::id))
        .forEach(request -> found.put(request.key(), request));
    return found;
  }

  public static @Nullable AcceptedRequest find(Sql sql, NotificationKey key) {
    return find(sql, List.of(key)).get(key);
  }

  public static void forget(Sql sql, NotificationKey key) {
    sql.update("DELETE FROM gateway.requests WHERE app = ? AND id = ?", key.app(), key.id());
  }

  /** Whether the request is known, and either lists the user or is for an open audience. */
  public static boolean mayConcern(Sql sql, NotificationKey key, String user) {
    return sql.first(
            "SELECT user_hashes FROM gateway.requests WHERE app = ? AND id = ?",
            row -> holds(row.getBytes(1), hash(user)),
            key.app(),
            key.id())
        .orElse(false);
  }

  /** Those that have fallen due, the latest first. */
  public static List<AcceptedRequest> before(Sql sql, String app, Position position, int most) {
    return beside(sql, app, position, most, "<", "DESC");
  }

  /** Those that are still to come, the soonest first. */
  public static List<AcceptedRequest> after(Sql sql, String app, Position position, int most) {
    return beside(sql, app, position, most, ">", "ASC");
  }

  /** Hops from app to app in the index, so it also reaches apps that are no longer configured. */
  public static boolean sweep(Sql sql, Instant before) {
    return sql.update(
            """
            WITH RECURSIVE apps (app) AS (
              SELECT min(app) FROM gateway.requests
              UNION ALL
              SELECT (SELECT min(app) FROM gateway.requests WHERE app > apps.app) FROM apps WHERE app IS NOT NULL)
            DELETE FROM gateway.requests WHERE ctid = ANY(ARRAY(
              SELECT old.ctid FROM apps, LATERAL (
                SELECT ctid FROM gateway.requests WHERE app = apps.app AND due_at < ?
                ORDER BY due_at LIMIT ? FOR UPDATE SKIP LOCKED) AS old))
            """,
            before,
            SWEEP_STEP)
        >= SWEEP_STEP;
  }

  private static List<AcceptedRequest> beside(
      Sql sql, String app, Position position, int most, String side, String order) {
    return sql.query(
        """
        SELECT %1$s FROM gateway.requests WHERE app = ? AND (due_at, id) %2$s (?, ?)
        ORDER BY due_at %3$s, id %3$s LIMIT ?
        """
            .formatted(COLUMNS, side, order),
        Requests::read,
        app,
        position.dueAt(),
        position.id(),
        most);
  }

  private static AcceptedRequest read(ResultSet row) throws SQLException {
    return new AcceptedRequest(
        new NotificationKey(row.getString("app"), row.getString("id")),
        row.getLong("source"),
        new RequestSummary(
            Sql.instant(row, "accepted_at"),
            Sql.instant(row, "due_at"),
            WireName.parse(Kind.class, "kind", row.getString("kind")),
            row.getString("category"),
            row.getString("template"),
            row.getString("audience"),
            row.getObject("listed", Integer.class)));
  }

  static byte @Nullable [] hashes(Audience to) {
    if (!(to instanceof Audience.Users listed)) {
      return null;
    }
    ByteBuffer hashes = ByteBuffer.allocate(HASH_BYTES * listed.users().size());
    listed.users().forEach(user -> hashes.putLong(hash(user)));
    return hashes.array();
  }

  private static long hash(String user) {
    return Ids.of(user).getLeastSignificantBits();
  }

  private static boolean holds(byte @Nullable [] hashes, long wanted) {
    if (hashes == null) {
      return true;
    }
    ByteBuffer listed = ByteBuffer.wrap(hashes);
    while (listed.hasRemaining()) {
      if (listed.getLong() == wanted) {
        return true;
      }
    }
    return false;
  }
}
