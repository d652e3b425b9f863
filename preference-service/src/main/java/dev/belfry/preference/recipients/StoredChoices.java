package dev.belfry.preference.recipients;

import dev.belfry.contract.Notification;
import dev.belfry.contract.Sender;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Recipient;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.preference.mutes.Mute;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks up the preferences and mutes of a whole batch: in one query, and one for each crowd. */
final class StoredChoices {
  /** From this many recipients on, a notification gets a query of its own. */
  private static final int CROWD = 200;

  /** Subqueries, not joins, so that each is an index probe however large the tables grow. */
  private static final String OF_EACH =
      """
      SELECT * FROM (
        SELECT place,
          (SELECT document FROM preference.preferences AS p
           WHERE p.app = asked.app AND p.user_id = asked.user_id) AS document,
          CASE WHEN thread IS NOT NULL THEN
            (SELECT until IS NULL OR until > ? FROM preference.mutes AS m
             WHERE m.app = asked.app AND m.user_id = asked.user_id AND m.key = thread)
          END AS thread_muted,
          CASE WHEN sender IS NOT NULL THEN
            (SELECT until IS NULL OR until > ? FROM preference.mutes AS m
             WHERE m.app = asked.app AND m.user_id = asked.user_id AND m.key = sender)
          END AS sender_muted
        FROM unnest(?, ?, ?, ?) WITH ORDINALITY AS asked (app, user_id, thread, sender, place)
        OFFSET 0) AS found
      WHERE document IS NOT NULL OR thread_muted OR sender_muted
      """;

  /** A broadcast's users lie side by side, so one walk along each index finds them all. */
  private static final String OF_CROWD =
      """
      SELECT user_id, document, NULL::uuid AS key FROM preference.preferences
      WHERE app = ? AND user_id = ANY(?)
      UNION ALL
      SELECT user_id, NULL, key FROM preference.mutes
      WHERE app = ? AND user_id = ANY(?) AND key = ANY(?) AND (until IS NULL OR until > ?)
      """;

  record Found(Preferences preferences, boolean threadMuted, boolean senderMuted) {
    static final Found NOTHING = new Found(Preferences.DEFAULTS, false, false);

    Found and(Found other) {
      return new Found(
          preferences.equals(Preferences.DEFAULTS) ? other.preferences : preferences,
          threadMuted || other.threadMuted,
          senderMuted || other.senderMuted);
    }
  }

  /** All that the look-up takes from a message. */
  private record Sending(String app, String id, @Nullable String thread, @Nullable String sender) {
    static Sending of(Recipient recipient) {
      Notification content = recipient.message().content();
      Sender sender = content.sender();
      return new Sending(
          recipient.app(),
          recipient.notificationId(),
          content.thread(),
          sender == null ? null : sender.id());
    }

    @Nullable UUID threadKey() {
      return thread == null ? null : Mute.Type.THREAD.key(thread);
    }

    @Nullable UUID senderKey() {
      return sender == null ? null : Mute.Type.SENDER.key(sender);
    }
  }

  private record Asked(int place, Sending sending, @Nullable String user) {}

  private final Sql sql;
  private final Instant now;
  private final List<Found> found;

  /** Many users choose alike, and each distinct document is parsed once. */
  private final Map<String, Preferences> parsed = new HashMap<>();

  private StoredChoices(Sql sql, int size, Instant now) {
    this.sql = sql;
    this.now = now;
    this.found = new ArrayList<>(Collections.nCopies(size, Found.NOTHING));
  }

  /** In the order of the batch. */
  static List<Found> of(Sql sql, List<Recipient> batch, Instant now) {
    Map<Sending, List<Asked>> bySending = new HashMap<>();
    for (int place = 0; place < batch.size(); place++) {
      Asked asked = new Asked(place, Sending.of(batch.get(place)), batch.get(place).user());
      bySending.computeIfAbsent(asked.sending, first -> new ArrayList<>(1)).add(asked);
    }
    StoredChoices choices = new StoredChoices(sql, batch.size(), now);
    List<Asked> others = new ArrayList<>();
    bySending.forEach(
        (sending, group) -> {
          if (group.size() >= CROWD) {
            choices.ofCrowd(sending, group);
          } else {
            others.addAll(group);
          }
        });
    if (!others.isEmpty()) {
      choices.ofEach(others);
    }
    return choices.found;
  }

  private void ofEach(List<Asked> all) {
    sql.lookUp(
            OF_EACH,
            row ->
                Map.entry(
                    all.get(row.getInt("place") - 1).place,
                    new Found(
                        preferences(row),
                        row.getBoolean("thread_muted"),
                        row.getBoolean("sender_muted"))),
            now,
            now,
            Column.texts(all, asked -> asked.sending.app),
            Column.texts(all, Asked::user),
            Column.uuids(all, asked -> asked.sending.threadKey()),
            Column.uuids(all, asked -> asked.sending.senderKey()))
        .forEach(row -> found.set(row.getKey(), row.getValue()));
  }

  private void ofCrowd(Sending sending, List<Asked> crowd) {
    UUID thread = sending.threadKey();
    UUID sender = sending.senderKey();
    Column users = Column.texts(crowd, Asked::user);
    Map<String, Found> byUser = new HashMap<>();
    sql.lookUp(
            OF_CROWD,
            row -> {
              UUID key = row.getObject("key", UUID.class);
              return Map.entry(
                  row.getString("user_id"),
                  new Found(
                      preferences(row),
                      key != null && key.equals(thread),
                      key != null && key.equals(sender)));
            },
            sending.app,
            users,
            sending.app,
            users,
            Column.uuids(Stream.of(thread, sender).filter(Objects::nonNull).toList(), key -> key),
            now)
        .forEach(row -> byUser.merge(row.getKey(), row.getValue(), Found::and));
    crowd.forEach(asked -> found.set(asked.place, byUser.getOrDefault(asked.user, Found.NOTHING)));
  }

  private Preferences preferences(ResultSet row) throws SQLException {
    String document = row.getString("document");
    return document == null
        ? Preferences.DEFAULTS
        : parsed.computeIfAbsent(document, Preferences::stored);
  }
}
