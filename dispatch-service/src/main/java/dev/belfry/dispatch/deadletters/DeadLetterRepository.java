package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.http.Page;
import io.quarkus.hibernate.orm.panache.PanacheRepository;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Optional;
import org.hibernate.query.SelectionQuery;

/** Lists, shows and discards dead letters. */
@Singleton
class DeadLetterRepository implements PanacheRepository<DeadLetterEntity> {
  /** A list shows only originals and keys up to this size. */
  private static final int MOST_BYTES_LISTED = 8 * 1024;

  private static final int MOST_BYTES_PER_PAGE = 1 << 20;

  private static final String LISTED_SIZES =
      """
      select l.position, 300L
        + case when l.originalSize <= %1$d then l.originalSize else 0 end
        + case when l.keySize <= %1$d then l.keySize else 0 end
        + octet_length(coalesce(l.notificationId, '') || coalesce(l.userId, '') || l.detail)
      """
          .formatted(MOST_BYTES_LISTED);

  private static final String LISTED =
      """
      select l, case when l.keySize <= %1$d then l.recordKey end,
        case when l.originalSize <= %1$d then l.original end
      from DeadLetterEntity l where l.position in ?1 order by l.position desc
      """
          .formatted(MOST_BYTES_LISTED);

  /** Where a page ended. */
  record Cursor(long position) {}

  /** The newest first. A page ends at {@code most} letters, or sooner if they are large. */
  @Transactional
  Page<StoredLetter> page(LetterFilter filter, int most) {
    List<Sized> newest = select(LISTED_SIZES, Sized.class, filter).setMaxResults(most + 1).list();
    if (newest.isEmpty()) {
      return new Page<>(List.of(), null);
    }
    int fitting = Math.min(most, Sized.firstPart(newest, MOST_BYTES_PER_PAGE).size());
    Page<Sized> page = Page.of(newest, fitting, last -> new Cursor(last.position()));
    List<Long> positions = page.items().stream().map(Sized::position).toList();
    return new Page<>(
        letters(
            getSession()
                .createSelectionQuery(LISTED, Object[].class)
                .setParameterList(1, positions)),
        page.next());
  }

  @Transactional
  Optional<StoredLetter> whole(LetterFilter one) {
    return letters(select("select l, l.recordKey, l.original", Object[].class, one)).stream()
        .findFirst();
  }

  @Transactional
  void discard(LetterFilter filter) {
    delete("delete from DeadLetterEntity l where " + filter.hql(), filter.values().toArray());
  }

  /** Each row is a letter, its key and its original. */
  private static List<StoredLetter> letters(SelectionQuery<Object[]> query) {
    return query.list().stream()
        .map(row -> ((DeadLetterEntity) row[0]).with((byte[]) row[1], (byte[]) row[2]))
        .toList();
  }

  private <T> SelectionQuery<T> select(String selection, Class<T> type, LetterFilter filter) {
    SelectionQuery<T> query =
        getSession()
            .createSelectionQuery(
                selection
                    + " from DeadLetterEntity l where "
                    + filter.hql()
                    + " order by l.position desc",
                type);
    List<Object> values = filter.values();
    for (int at = 0; at < values.size(); at++) {
      query.setParameter(at + 1, values.get(at));
    }
    return query;
  }
}
