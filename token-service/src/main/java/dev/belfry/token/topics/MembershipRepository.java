package dev.belfry.token.topics;

import dev.belfry.kit.sql.SessionSql;
import dev.belfry.token.devices.Transactions;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Instant;
import java.util.List;

/** One user's topics. What concerns a whole topic is in {@link TopicMembers}. */
@Singleton
class MembershipRepository
    implements PanacheRepositoryBase<MembershipEntity, MembershipEntity.Key> {
  private final Clock clock;

  MembershipRepository(Clock clock) {
    this.clock = clock;
  }

  /** False if the user is in {@code most} other topics already. */
  @Transactional
  boolean join(TopicMembers members, String user, int most) {
    SessionSql.run(getSession(), sql -> Transactions.lockUser(sql, members.app(), user));
    if (count("app = ?1 and userId = ?2 and topic <> ?3", members.app(), user, members.topic())
        >= most) {
      return false;
    }
    Instant now = clock.instant();
    // The row is locked too, since leaving does not take the user's lock.
    findByIdOptional(new MembershipEntity.Key(members.key(), user), LockModeType.PESSIMISTIC_WRITE)
        .ifPresentOrElse(
            stored -> stored.rejoin(now), () -> persist(new MembershipEntity(members, user, now)));
    return true;
  }

  @Transactional
  void leave(TopicMembers members, String user) {
    SessionSql.run(getSession(), Transactions::planByIndex);
    delete("topicKey = ?1 and userId = ?2", members.key(), user);
  }

  /** A user's next topics in the order of their names. */
  @Transactional
  List<String> topicsOf(String app, String user, String after, int most) {
    SessionSql.run(getSession(), Transactions::planByIndex);
    return find("app = ?1 and userId = ?2 and topic > ?3 order by topic", app, user, after)
        .range(0, most - 1)
        .list()
        .stream()
        .map(MembershipEntity::topic)
        .toList();
  }
}
