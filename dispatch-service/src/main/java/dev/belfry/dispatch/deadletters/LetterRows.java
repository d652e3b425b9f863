package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Texts;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The statements that write whole letters, and those that read them for it. */
final class LetterRows {
  private LetterRows() {}

  static void insert(Sql sql, List<Indexed> indexed) {
    List<DeadLetter> letters = indexed.stream().map(Indexed::letter).toList();
    sql.update(
        """
        INSERT INTO dispatch.dead_letters (id, app, notification_id, user_id, device_id, provider,
          reason, detail, at, topic, key, original, source_partition, source_offset, whole_size,
          replayable, mentions)
        SELECT id, app, notification_id, user_id, device_id, provider, reason, detail, at, topic,
               key, original, part, place, whole_size, replayable, mentions::bigint[]
        FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
          AS letter (id, app, notification_id, user_id, device_id, provider, reason, detail, at,
                     topic, key, original, part, place, whole_size, replayable, mentions)
        ON CONFLICT (id) DO NOTHING
        """,
        Column.uuids(letters, DeadLetter::id),
        names(letters, DeadLetter::app),
        names(letters, DeadLetter::notificationId),
        names(letters, DeadLetter::user),
        names(letters, DeadLetter::deviceId),
        Column.wireNames(letters, DeadLetter::provider),
        names(letters, DeadLetter::reason),
        Column.texts(letters, DeadLetter::detail),
        Column.instants(letters, DeadLetter::at),
        names(letters, DeadLetter::topic),
        keys(letters),
        Column.bytes(letters, DeadLetter::originalBytes),
        Column.ints(letters, DeadLetter::partition),
        Column.longs(letters, DeadLetter::offset),
        Column.ints(letters, StoredLetter::sizeIfCut),
        Column.flags(letters, ReplayRecord::isPossible),
        Column.texts(indexed, Indexed::hashes));
  }

  /** Has {@code left} take the place of {@code letters}, which must be locked. */
  static void rewrite(Sql sql, List<StoredLetter> letters, List<Indexed> left) {
    Map<UUID, Long> positions = new HashMap<>();
    letters.forEach(each -> positions.put(each.letter().id(), each.position()));
    List<Indexed> kept =
        left.stream().filter(each -> positions.containsKey(each.letter().id())).toList();
    List<DeadLetter> rests = kept.stream().map(Indexed::letter).toList();
    sql.update(
        """
        UPDATE dispatch.dead_letters letter
        SET user_id = rest.user_id, device_id = rest.device_id, detail = rest.detail, key = rest.key,
            original = rest.original, mentions = rest.mentions::bigint[]
        FROM unnest(?, ?, ?, ?, ?, ?, ?)
          AS rest (position, user_id, device_id, detail, key, original, mentions)
        WHERE letter.position = rest.position
        """,
        Column.longs(rests, rest -> positions.get(rest.id())),
        names(rests, DeadLetter::user),
        names(rests, DeadLetter::deviceId),
        Column.texts(rests, DeadLetter::detail),
        keys(rests),
        Column.bytes(rests, DeadLetter::originalBytes),
        Column.texts(kept, Indexed::hashes));
    rests.forEach(rest -> positions.remove(rest.id()));
    delete(sql, positions.values());
  }

  static void delete(Sql sql, Collection<Long> positions) {
    sql.update(
        "DELETE FROM dispatch.dead_letters WHERE position = ANY(?)",
        Column.longs(positions, position -> position));
  }

  /** Reads them whole, the oldest first. */
  static List<StoredLetter> lock(Sql sql, List<Sized> letters) {
    return whole(sql, letters, "FOR UPDATE");
  }

  /** The oldest of those whose users have not been noted. */
  static List<StoredLetter> unread(Sql sql, int mostBytes) {
    List<Sized> oldest =
        sql.query(
            "SELECT %s FROM dispatch.dead_letters WHERE mentions IS NULL ORDER BY position LIMIT 500"
                .formatted(Sized.COLUMNS),
            Sized::read);
    return oldest.isEmpty() ? List.of() : whole(sql, Sized.firstPart(oldest, mostBytes), "");
  }

  /** Locks those that no other replica has dealt with meanwhile. */
  static List<StoredLetter> stillUnread(Sql sql, List<StoredLetter> letters) {
    Set<Long> locked =
        Set.copyOf(
            sql.query(
                """
                SELECT position FROM dispatch.dead_letters
                WHERE position = ANY(?) AND mentions IS NULL ORDER BY position FOR UPDATE
                """,
                row -> row.getLong(1),
                Column.longs(letters, StoredLetter::position)));
    return letters.stream().filter(each -> locked.contains(each.position())).toList();
  }

  private static List<StoredLetter> whole(Sql sql, List<Sized> letters, String locking) {
    return sql.query(
        "SELECT %s, key, original FROM dispatch.dead_letters WHERE position = ANY(?) ORDER BY position %s"
            .formatted(StoredLetter.COLUMNS, locking),
        StoredLetter::read,
        Sized.positions(letters));
  }

  private static Column keys(List<DeadLetter> letters) {
    return Column.bytes(letters, each -> each.key() == null ? null : each.key().getBytes(UTF_8));
  }

  /** The names in a rejected request may be the very thing that was wrong with it. */
  private static Column names(
      List<DeadLetter> letters, Function<DeadLetter, @Nullable String> field) {
    return Column.texts(
        letters,
        letter -> {
          String name = field.apply(letter);
          return name == null ? null : Texts.printable(name, Texts.MAX_NAME);
        });
  }
}
