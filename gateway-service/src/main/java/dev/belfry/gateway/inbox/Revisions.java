package dev.belfry.gateway.inbox;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Each inbox's revision, which any change raises and which streams on any replica watch. */
final class Revisions {
  private Revisions() {}

  /** Comes first in a change's transaction, and holds the inboxes until that ends. */
  static void raise(Sql sql, Set<InboxOwner> owners, Instant now) {
    // A first revision is the time, so it differs from any that the inbox had before an erasure.
    sql.update(
        """
        INSERT INTO gateway.inboxes AS known SELECT *, ?, ? FROM unnest(?, ?) ORDER BY 1, 2
        ON CONFLICT (app, user_id) DO UPDATE SET revision = known.revision + 1, changed_at = excluded.changed_at
        """,
        now.toEpochMilli(),
        now,
        Column.texts(owners, InboxOwner::app),
        Column.texts(owners, InboxOwner::user));
  }

  /** An inbox that has never had anything is left out. */
  static Map<InboxOwner, Long> of(Sql sql, Collection<InboxOwner> owners) {
    Map<InboxOwner, Long> revisions = new HashMap<>();
    sql.query(
            """
            SELECT known.* FROM unnest(?, ?) AS wanted (app, user_id), LATERAL (
              SELECT app, user_id, revision FROM gateway.inboxes
              WHERE app = wanted.app AND user_id = wanted.user_id LIMIT 1) AS known
            """,
            row -> Map.entry(new InboxOwner(row.getString(1), row.getString(2)), row.getLong(3)),
            Column.texts(owners, InboxOwner::app),
            Column.texts(owners, InboxOwner::user))
        .forEach(row -> revisions.put(row.getKey(), row.getValue()));
    return revisions;
  }
}
