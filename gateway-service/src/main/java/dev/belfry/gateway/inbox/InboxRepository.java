package dev.belfry.gateway.inbox;

import dev.belfry.kit.http.Page;
import dev.belfry.kit.sql.SessionSql;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.hibernate.query.SelectionQuery;

/** One inbox's items, as the routes read and mark them. */
@Singleton
class InboxRepository implements PanacheRepositoryBase<InboxItemEntity, UUID> {
  /** Which items a list holds. An archived item is out of the feed, and counts as nothing. */
  enum State {
    ACTIVE(" and i.archivedAt is null"),
    UNREAD(" and i.archivedAt is null and i.readAt is null"),
    ARCHIVED(" and i.archivedAt is not null"),
    ALL("");

    private final String where;

    State(String condition) {
      this.where = " where i.app = ?1 and i.userId = ?2" + condition;
    }
  }

  record Position(long position) {}

  private record Size(long position, int bytes) {}

  /** The newest first. Sizes are read first, so that a page never loads more than it can hold. */
  @Transactional
  Page<Item> page(InboxOwner owner, State state, long before, int limit) {
    List<Size> sizes =
        select(
                "i.position, octet_length(i.content)",
                Size.class,
                owner,
                state,
                " and i.position < ?3 order by i.position desc")
            .setParameter(3, before)
            .setMaxResults(limit + 1)
            .list();
    if (sizes.isEmpty()) {
      return new Page<>(List.of(), null);
    }
    Page<Size> page =
        Page.of(sizes, Math.min(limit, fitting(sizes)), size -> new Position(size.position()));
    List<Item> items =
        select(
                "i",
                InboxItemEntity.class,
                owner,
                state,
                " and i.position in ?3 order by i.position desc")
            .setParameterList(3, page.items().stream().map(Size::position).toList())
            .list()
            .stream()
            .map(InboxItemEntity::item)
            .toList();
    return new Page<>(items, page.next(), index -> new Position(items.get(index).position()));
  }

  @Transactional
  long unread(InboxOwner owner) {
    return select("count(*)", Long.class, owner, State.UNREAD, "").getSingleResult();
  }

  @Transactional
  long lastPosition(InboxOwner owner) {
    return select("coalesce(max(i.position), 0)", Long.class, owner, State.ALL, "")
        .getSingleResult();
  }

  /** Comes first in a change, and keeps other changes out of the inbox until that commits. */
  @Transactional(TxType.MANDATORY)
  void raiseRevision(InboxOwner owner, Instant now) {
    SessionSql.run(getSession(), sql -> Revisions.raise(sql, Set.of(owner), now));
  }

  /** The row is locked too, since retention deletes it without the inbox's lock. */
  @Transactional(TxType.MANDATORY)
  Optional<InboxItemEntity> lock(InboxOwner owner, String notificationId) {
    return findByIdOptional(owner.itemKey(notificationId), LockModeType.PESSIMISTIC_WRITE);
  }

  /** Marks all unread items as read, and returns the newest {@code most} of them. */
  @Transactional(TxType.MANDATORY)
  List<Marks.Opened> readAll(InboxOwner owner, Instant now, int most) {
    List<Marks.Opened> newest =
        select(
                "i.notificationId, i.followed",
                Marks.Opened.class,
                owner,
                State.UNREAD,
                " order by i.position desc")
            .setMaxResults(most)
            .list();
    update(
        "update InboxItemEntity i set i.readAt = ?3" + State.UNREAD.where,
        owner.app(),
        owner.user(),
        now);
    return newest;
  }

  private <T> SelectionQuery<T> select(
      String what, Class<T> type, InboxOwner owner, State state, String rest) {
    return getSession()
        .createSelectionQuery(
            "select " + what + " from InboxItemEntity i" + state.where + rest, type)
        .setParameter(1, owner.app())
        .setParameter(2, owner.user());
  }

  /** How many of the first fit a page; at least one. */
  private static int fitting(List<Size> sizes) {
    long bytes = 0;
    for (int count = 0; count < sizes.size(); count++) {
      bytes += sizes.get(count).bytes();
      if (bytes > Page.MOST_BYTES) {
        return Math.max(1, count);
      }
    }
    return sizes.size();
  }
}
