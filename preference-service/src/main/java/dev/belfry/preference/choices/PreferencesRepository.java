package dev.belfry.preference.choices;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.SessionSql;
import dev.belfry.kit.withdrawal.PendingErasures;
import dev.belfry.preference.holds.Holds;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.util.function.BiConsumer;

/** Users' preferences. Nothing is cached, so a change applies to the next event on any replica. */
@Singleton
public class PreferencesRepository
    implements PanacheRepositoryBase<PreferencesEntity, PreferencesEntity.Key> {
  private final PendingErasures erasures;
  private final Clock clock;

  PreferencesRepository(PendingErasures erasures, Clock clock) {
    this.erasures = erasures;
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

  @Transactional
  Preferences of(String app, String user) {
    return findByIdOptional(new PreferencesEntity.Key(app, user))
        .map(PreferencesEntity::preferences)
        .orElse(Preferences.DEFAULTS);
  }

  public Preferences patch(String app, String user, JsonNode patch) {
    erasures.awaitCarriedOut(Service.PREFERENCE, app);
    return change(
        app,
        user,
        (stored, now) -> stored.amend(PreferencesReader.patch(stored.preferences(), patch)));
  }

  Preferences replace(String app, String user, Preferences preferences) {
    return change(app, user, (stored, now) -> stored.replace(preferences, now));
  }

  /** Changes them under the row's lock, so that of two changes at once both stand. */
  @Transactional
  Preferences change(String app, String user, BiConsumer<PreferencesEntity, Instant> change) {
    Instant now = clock.instant();
    PreferencesEntity stored = lock(app, user, now);
    Preferences before = stored.preferences();
    change.accept(stored, now);
    Preferences after = stored.preferences();
    if (!after.sameTiming(before)) {
      SessionSql.run(getSession(), sql -> Holds.reconsider(sql, app, user, now));
    }
    return after;
  }

  /** An upsert, since two first writes at once would both find no row to lock. */
  private PreferencesEntity lock(String app, String user, Instant now) {
    getSession()
        .createMutationQuery(
            """
            insert into PreferencesEntity known (app, userId, document, changedAt)
            values (:app, :user, :defaults, :now)
            on conflict (app, userId) do update set changedAt = known.changedAt
            """)
        .setParameter("app", app)
        .setParameter("user", user)
        .setParameter("defaults", PreferencesEntity.document(Preferences.DEFAULTS))
        .setParameter("now", now)
        .executeUpdate();
    return findById(new PreferencesEntity.Key(app, user));
  }
}
