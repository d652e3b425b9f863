package dev.belfry.token.topics;

import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Ids;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** The members of one of an app's topics. A topic exists for as long as it has any. */
public record TopicMembers(String app, String topic) {

  /** The next members in the order of their ids; from the start if {@code user} is empty. */
  public List<String> after(Sql sql, String user, int most) {
    return sql.query(
        """
        SELECT user_id FROM token.topic_members WHERE topic_key = ? AND user_id > ?
        ORDER BY user_id LIMIT ?
        """,
        row -> row.getString(1),
        key(),
        user,
        most);
  }

  /** One of these users who has {@code most} other topics already, if there is any. */
  Optional<String> anyFull(Sql sql, Collection<String> users, int most) {
    return sql.first(
        """
        SELECT joiner FROM unnest(?) AS joiner
        WHERE (SELECT count(*) FROM token.topic_members
               WHERE app = ? AND user_id = joiner AND topic <> ?) >= ?
        LIMIT 1
        """,
        row -> row.getString(1),
        Column.texts(users, user -> user),
        app,
        topic,
        most);
  }

  /** Joining again renews the time, so that an erasure from before it leaves the member be. */
  void add(Sql sql, Set<String> users, Instant now) {
    sql.update(
        """
        INSERT INTO token.topic_members (topic_key, joined_at, app, topic, user_id)
        SELECT ?, ?, ?, ?, unnest(?)
        ON CONFLICT (topic_key, user_id) DO UPDATE SET joined_at = excluded.joined_at
        """,
        key(),
        now,
        app,
        topic,
        Column.texts(users, user -> user));
  }

  /** Returns how many of them were members. */
  int remove(Sql sql, Collection<String> users) {
    return sql.update(
        "DELETE FROM token.topic_members WHERE topic_key = ? AND user_id = ANY(?)",
        key(),
        Column.texts(users, user -> user));
  }

  UUID key() {
    return Ids.of("topic", app, topic);
  }
}
