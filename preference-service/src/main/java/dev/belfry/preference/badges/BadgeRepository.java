package dev.belfry.preference.badges;

import dev.belfry.preference.tallies.TallyOwner;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Users' badge counts, as the routes read and set them. */
@Singleton
class BadgeRepository implements PanacheRepositoryBase<BadgeEntity, BadgeEntity.Key> {
  @Transactional
  int of(TallyOwner owner) {
    return findByIdOptional(new BadgeEntity.Key(owner.app(), owner.user()))
        .map(BadgeEntity::count)
        .orElse(0);
  }

  /** An upsert, since a stage may be counting the user's first notification at this moment. */
  @Transactional
  void set(TallyOwner owner, int count, Instant now) {
    getSession()
        .createMutationQuery(
            """
            insert into BadgeEntity known (app, userId, badge, began, touchedOn)
            values (:app, :user, :count, :now, :today)
            on conflict (app, userId) do update set badge = excluded.badge,
              began = least(known.began, excluded.began), touchedOn = excluded.touchedOn
            """)
        .setParameter("app", owner.app())
        .setParameter("user", owner.user())
        .setParameter("count", count)
        .setParameter("now", now)
        .setParameter("today", now.truncatedTo(ChronoUnit.DAYS))
        .executeUpdate();
  }
}
