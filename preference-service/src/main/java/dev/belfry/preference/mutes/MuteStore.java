package dev.belfry.preference.mutes;

import dev.belfry.contract.WireName;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Ids;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Users' mutes. One that has ended counts as gone, and is swept away soon after. */
@Singleton
public class MuteStore {
  private static final Duration KEPT_AFTER_END = Duration.ofHours(1);

  private final Database database;
  private final int mostPerUser;
  private final Clock clock;

  MuteStore(Database database, Settings settings, Clock clock) {
    this.database = database;
    this.mostPerUser = settings.preferences().maxMutes();
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.retention(Service.PREFERENCE, "mutes", "until", KEPT_AFTER_END);
    wiring.onErase(
        Service.PREFERENCE,
        (sql, erase) ->
            sql.update(
                "DELETE FROM preference.mutes WHERE app = ? AND user_id = ? AND changed_at <= ?",
                erase.app(),
                erase.user(),
                erase.at()));
  }

  void put(String app, String user, Mute mute) {
    Instant now = clock.instant();
    Instant until = mute.until();
    if (until != null && !until.isAfter(now)) {
      // Storing these would let a user add rows past the limit, which counts only live ones.
      remove(app, user, mute.key());
      return;
    }
    database.runInTransaction(
        sql -> {
          checkRoom(sql, app, user, mute, now);
          sql.update(
              """
              INSERT INTO preference.mutes VALUES (?, ?, ?, ?, ?, ?, ?)
              ON CONFLICT (app, user_id, key)
              DO UPDATE SET until = excluded.until, changed_at = excluded.changed_at
              """,
              app,
              user,
              mute.key(),
              mute.type(),
              mute.id(),
              until,
              now);
        });
  }

  void remove(String app, String user, UUID key) {
    database.run(
        sql ->
            sql.update(
                "DELETE FROM preference.mutes WHERE app = ? AND user_id = ? AND key = ?",
                app,
                user,
                key));
  }

  List<Mute> list(String app, String user, UUID after, int most) {
    return database.call(
        sql ->
            sql.query(
                """
                SELECT type, target, until FROM preference.mutes
                WHERE app = ? AND user_id = ? AND key > ? AND (until IS NULL OR until > ?)
                ORDER BY key LIMIT ?
                """,
                row ->
                    new Mute(
                        WireName.parse(Mute.Type.class, "type", row.getString("type")),
                        row.getString("target"),
                        Sql.optionalInstant(row, "until")),
                app,
                user,
                after,
                clock.instant(),
                most));
  }

  private void checkRoom(Sql sql, String app, String user, Mute mute, Instant now) {
    // One at a time for each user, or two requests could both take the last place.
    sql.query(
        "SELECT pg_advisory_xact_lock(?)",
        row -> true,
        Ids.of("mutes", app, user).getMostSignificantBits());
    int others =
        sql.first(
                """
                SELECT count(*) FROM preference.mutes
                WHERE app = ? AND user_id = ? AND key <> ? AND (until IS NULL OR until > ?)
                """,
                row -> row.getInt(1),
                app,
                user,
                mute.key(),
                now)
            .orElseThrow();
    if (others >= mostPerUser) {
      throw Problem.about(
          "user", 409, "A user can have at most " + mostPerUser + " mutes; remove one first");
    }
  }
}
