package dev.belfry.preference.choices;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.preference.holds.Holds;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** Users' preferences. Nothing is cached, so a change applies to the next event on any replica. */
@Singleton
public class PreferenceStore {
  /** A whole batch's documents are on the heap at once. */
  private static final int MOST_BYTES = 32 * 1024;

  private final Database database;
  private final PendingErasures erasures;
  private final Clock clock;

  PreferenceStore(Database database, PendingErasures erasures, Clock clock) {
    this.erasures = erasures;
    this.database = database;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.onErase(
        Service.PREFERENCE,
        (sql, erase) ->
            sql.update(
                "DELETE FROM preference.preferences WHERE app = ? AND user_id = ? AND changed_at <= ?",
                erase.app(),
                erase.user(),
                erase.at()));
  }

  Preferences find(String app, String user) {
    return database
        .call(
            sql ->
                sql.first(
                    "SELECT document FROM preference.preferences WHERE app = ? AND user_id = ?",
                    row -> Preferences.stored(row.getString(1)),
                    app,
                    user))
        .orElse(Preferences.DEFAULTS);
  }

  public Preferences patch(String app, String user, JsonNode patch) {
    erasures.awaitCarriedOut(Service.PREFERENCE, app);
    return change(app, user, true, before -> PreferencesReader.patch(before, patch));
  }

  Preferences replace(String app, String user, Preferences preferences) {
    return change(app, user, false, before -> preferences);
  }

  /**
   * Changes them under the row's lock, so that of two changes at once both stand. The row is dated
   * as the oldest choice that it may hold, so an erasure takes with it a patch that it meets.
   */
  private Preferences change(
      String app, String user, boolean keepsOld, UnaryOperator<Preferences> change) {
    return database.callInTransaction(
        sql -> {
          Instant now = clock.instant();
          Preferences before = lock(sql, app, user, keepsOld, now);
          Preferences after = change.apply(before);
          sql.update(
              "UPDATE preference.preferences SET document = ? WHERE app = ? AND user_id = ?",
              document(after),
              app,
              user);
          if (!after.sameTiming(before)) {
            Holds.reconsider(sql, app, user, now);
          }
          return after;
        });
  }

  private static Preferences lock(Sql sql, String app, String user, boolean keepsOld, Instant now) {
    return sql.first(
            """
            INSERT INTO preference.preferences AS known VALUES (?, ?, ?, ?)
            ON CONFLICT (app, user_id) DO UPDATE
            SET changed_at = CASE WHEN ? THEN known.changed_at ELSE excluded.changed_at END
            RETURNING document
            """,
            row -> Preferences.stored(row.getString(1)),
            app,
            user,
            document(Preferences.DEFAULTS),
            now,
            keepsOld)
        .orElseThrow();
  }

  private static String document(Preferences preferences) {
    byte[] document = Json.write(preferences);
    if (document.length > MOST_BYTES) {
      throw new InvalidInput(
          "categories", "would make the preferences larger than " + MOST_BYTES / 1024 + " KiB");
    }
    return new String(document, UTF_8);
  }
}
