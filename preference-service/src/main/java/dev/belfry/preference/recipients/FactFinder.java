package dev.belfry.preference.recipients;

import dev.belfry.contract.Sender;
import dev.belfry.contract.pipeline.Recipient;
import dev.belfry.contract.pipeline.Resume;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.preference.decision.Facts;
import dev.belfry.preference.mutes.Mute;
import dev.belfry.preference.routing.Routes;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Looks up the preferences and mutes of a whole batch in one query. */
record FactFinder(Settings settings) {

  /** Subqueries, not joins, so that each is an index probe however large the tables grow. */
  private static final String LOOK_UP =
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

  private record Stored(Preferences preferences, boolean threadMuted, boolean senderMuted) {
    static final Stored NOTHING = new Stored(Preferences.DEFAULTS, false, false);
  }

  List<Facts> find(Sql sql, List<Recipient> batch, Instant now) {
    Map<Integer, Stored> stored = lookUp(sql, batch, now);
    Set<UUID> seen =
        Routes.seen(sql, batch.stream().filter(FactFinder::escalates).map(Routes::id).toList());
    List<Facts> facts = new ArrayList<>(batch.size());
    for (Recipient recipient : batch) {
      AppSettings app = settings.apps().get(recipient.app());
      if (app == null) {
        // It becomes a dead letter, which can be replayed once the settings are mended.
        throw new IllegalStateException("The settings have no app " + recipient.app());
      }
      Stored own = stored.getOrDefault(facts.size(), Stored.NOTHING);
      facts.add(
          new Facts(
              recipient,
              app,
              Category.of(recipient.message().content().category(), app, own.preferences()),
              own.threadMuted(),
              own.senderMuted(),
              escalates(recipient) && seen.contains(Routes.id(recipient))));
    }
    return facts;
  }

  /** What is stored for each place in the batch, where anything is. */
  private static Map<Integer, Stored> lookUp(Sql sql, List<Recipient> batch, Instant now) {
    // Many users choose alike, and each distinct document is parsed once.
    Map<String, Preferences> parsed = new HashMap<>();
    Map<Integer, Stored> stored = new HashMap<>();
    sql.query(
            LOOK_UP,
            row -> {
              String document = row.getString("document");
              Preferences preferences =
                  document == null
                      ? Preferences.DEFAULTS
                      : parsed.computeIfAbsent(document, Preferences::stored);
              return Map.entry(
                  row.getInt("place") - 1,
                  new Stored(
                      preferences, row.getBoolean("thread_muted"), row.getBoolean("sender_muted")));
            },
            now,
            now,
            Column.texts(batch, Recipient::app),
            Column.texts(batch, Recipient::user),
            Column.uuids(batch, FactFinder::threadKey),
            Column.uuids(batch, FactFinder::senderKey))
        .forEach(row -> stored.put(row.getKey(), row.getValue()));
    return stored;
  }

  private static boolean escalates(Recipient recipient) {
    return recipient.resume() instanceof Resume.Escalation;
  }

  private static @Nullable UUID threadKey(Recipient recipient) {
    String thread = recipient.message().content().thread();
    return thread == null ? null : Mute.Type.THREAD.key(thread);
  }

  private static @Nullable UUID senderKey(Recipient recipient) {
    Sender sender = recipient.message().content().sender();
    String id = sender == null ? null : sender.id();
    return id == null ? null : Mute.Type.SENDER.key(id);
  }
}
