package dev.belfry.preference.mutes;

import dev.belfry.kit.http.Problem;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.SessionSql;
import dev.belfry.pipeline.Ids;
import dev.belfry.settings.Settings;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Users' mutes. One that has ended counts as gone, and is swept away soon after. */
@Singleton
class MuteRepository implements PanacheRepositoryBase<MuteEntity, MuteEntity.Key> {
  private static final Duration KEPT_AFTER_END = Duration.ofHours(1);
  private static final String LIVE = "app = ?1 and userId = ?2 and (endsAt is null or endsAt > ?3)";

  private final int mostPerUser;
  private final Clock clock;

  MuteRepository(Settings settings, Clock clock) {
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

  @Transactional
  void put(String app, String user, Mute mute) {
    Instant now = clock.instant();
    Instant until = mute.until();
    if (until != null && !until.isAfter(now)) {
      // Storing these would let a user add rows past the limit, which counts only live ones.
      remove(app, user, mute.key());
      return;
    }
    // One at a time for each user, or two requests could both insert it, or take the last place.
    long lock = Ids.of("mutes", app, user).getMostSignificantBits();
    SessionSql.run(
        getSession(), sql -> sql.query("SELECT pg_advisory_xact_lock(?)", row -> true, lock));
    if (count(LIVE + " and muteKey <> ?4", app, user, now, mute.key()) >= mostPerUser) {
      throw Problem.about(
          "user", 409, "A user can have at most " + mostPerUser + " mutes; remove one first");
    }
    // The row is locked too, since those who delete it do not take the user's lock.
    findByIdOptional(new MuteEntity.Key(app, user, mute.key()), LockModeType.PESSIMISTIC_WRITE)
        .ifPresentOrElse(
            stored -> stored.renew(until, now),
            () -> persist(new MuteEntity(app, user, mute, now)));
  }

  @Transactional
  void remove(String app, String user, UUID key) {
    delete("app = ?1 and userId = ?2 and muteKey = ?3", app, user, key);
  }

  @Transactional
  List<Mute> live(String app, String user, UUID after, int most) {
    return find(LIVE + " and muteKey > ?4 order by muteKey", app, user, clock.instant(), after)
        .range(0, most - 1)
        .list()
        .stream()
        .map(MuteEntity::mute)
        .toList();
  }
}
