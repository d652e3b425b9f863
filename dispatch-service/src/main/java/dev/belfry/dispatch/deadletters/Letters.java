package dev.belfry.dispatch.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Texts;
import dev.belfry.contract.Topics;
import dev.belfry.kit.Service;
import dev.belfry.kit.Wiring;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The table of dead letters, and the stage that fills it. */
@Singleton
class Letters {
  /** A list shows only originals up to this size, which bounds a page. */
  private static final int MOST_BYTES_LISTED = 8 * 1024;

  private static final int MOST_PER_TAKE = 500;
  private static final int MOST_BYTES_PER_TAKE = 4 << 20;

  private record Addressee(String app, String notificationId, String user, Instant began)
      implements Subject {}

  private final Database database;
  private final Settings settings;

  Letters(Database database, Settings settings) {
    this.database = database;
    this.settings = settings;
  }

  void wire(@Observes Wiring wiring) {
    wiring.stage(
        Service.DISPATCH,
        Stage.of(
            "dead-letters",
            Topics.DEAD_LETTERS,
            DeadLetter.class,
            (batch, outbox) -> database.run(sql -> store(sql, batch))));
    wiring.retention(
        Service.DISPATCH, "dead_letters", "at", settings.dispatch().deadLetterRetention());
    wiring.onErase(Service.DISPATCH, new LetterEraser(settings));
  }

  /** The newest first. */
  List<StoredLetter> list(LetterFilter filter, int most) {
    String query =
        """
        SELECT position, id, app, notification_id, user_id, device_id, provider, reason, detail, at,
               topic, size, CASE WHEN size <= %1$d THEN original END AS original,
               CASE WHEN octet_length(key) <= %1$d THEN key END AS key
        FROM dispatch.dead_letters WHERE %2$s ORDER BY position DESC LIMIT %3$d
        """
            .formatted(MOST_BYTES_LISTED, filter.condition(), most);
    return database.call(sql -> sql.query(query, StoredLetter::read, filter.arguments()));
  }

  Optional<StoredLetter> find(LetterFilter filter) {
    String query = "SELECT * FROM dispatch.dead_letters WHERE " + filter.condition();
    return database.call(sql -> sql.first(query, StoredLetter::read, filter.arguments()));
  }

  void discard(LetterFilter filter) {
    String statement = "DELETE FROM dispatch.dead_letters WHERE " + filter.condition();
    database.run(sql -> sql.update(statement, filter.arguments()));
  }

  /** Deletes and returns the oldest, bounded in number and in bytes. */
  List<StoredLetter> take(Sql sql, LetterFilter filter) {
    String query =
        """
        WITH oldest AS (
          SELECT position, size FROM dispatch.dead_letters WHERE %s
          ORDER BY position LIMIT %d FOR UPDATE SKIP LOCKED),
        sized AS (
          SELECT position, sum(size) OVER (ORDER BY position) - size AS bytes_before FROM oldest),
        taken AS (
          DELETE FROM dispatch.dead_letters
          WHERE position IN (SELECT position FROM sized WHERE bytes_before < %d) RETURNING *)
        SELECT * FROM taken ORDER BY position
        """
            .formatted(filter.condition(), MOST_PER_TAKE, MOST_BYTES_PER_TAKE);
    return sql.query(query, StoredLetter::read, filter.arguments());
  }

  private static void store(Sql sql, List<DeadLetter> batch) {
    Withdrawn withdrawn =
        new Withdrawals(Service.DISPATCH)
            .among(sql, batch.stream().flatMap(letter -> addressee(letter).stream()).toList());
    List<DeadLetter> letters =
        batch.stream()
            .filter(letter -> addressee(letter).filter(withdrawn::erased).isEmpty())
            .toList();
    sql.update(
        """
        INSERT INTO dispatch.dead_letters (id, app, notification_id, user_id, device_id, provider,
                                           reason, detail, at, topic, key, original)
        SELECT * FROM unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING
        """,
        Column.uuids(letters, DeadLetter::id),
        Column.texts(letters, letter -> storable(letter.app())),
        Column.texts(letters, letter -> storable(letter.notificationId())),
        Column.texts(letters, letter -> storable(letter.user())),
        Column.texts(letters, letter -> storable(letter.deviceId())),
        Column.wireNames(letters, DeadLetter::provider),
        Column.texts(letters, DeadLetter::reason),
        Column.texts(letters, DeadLetter::detail),
        Column.instants(letters, DeadLetter::at),
        Column.texts(letters, DeadLetter::topic),
        Column.bytes(letters, letter -> letter.key() == null ? null : letter.key().getBytes(UTF_8)),
        Column.bytes(letters, DeadLetter::originalBytes));
  }

  private static Optional<Subject> addressee(DeadLetter letter) {
    return letter.app() == null || letter.user() == null
        ? Optional.empty()
        : Optional.of(new Addressee(letter.app(), "", letter.user(), letter.at()));
  }

  /** The names in a rejected request may be the very thing that was wrong with it. */
  private static @Nullable String storable(@Nullable String name) {
    return name == null ? null : Texts.printable(name, Texts.MAX_NAME);
  }
}
