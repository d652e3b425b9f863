package dev.belfry.avatar.links;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Subject;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.pipeline.Command;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The links. One has a row for each sender who uses it, and one with no sender for other uses. */
@Singleton
public class LinkTable implements Directory {
  private static final String NOBODY = "";

  private final Database database;

  /** A row is dated this far ahead, so that a busy sender's row is seldom written. */
  private final Duration slack;

  LinkTable(Database database, Settings settings) {
    this.database = database;
    this.slack = settings.avatars().linkRetention().dividedBy(100);
  }

  @Override
  public Optional<Source> find(String link) {
    return database.call(
        sql ->
            sql.first(
                "SELECT app, url FROM avatar.links WHERE link = ? LIMIT 1",
                row -> new Source(link, row.getString("app"), row.getString("url")),
                link));
  }

  @Override
  public boolean renew(String link, Instant now) {
    // Its row lock waits for an erasure that is under way.
    String statement =
        """
        UPDATE avatar.links SET used_at = greatest(used_at, ?)
        WHERE link = ? AND sender = (
          SELECT sender FROM avatar.links WHERE link = ? ORDER BY used_at DESC LIMIT 1)
        """;
    return database.call(sql -> sql.update(statement, now, link, link) > 0 || exists(sql, link));
  }

  /** Stores a batch, and gives the sources that were not withdrawn by an erasure, each once. */
  public List<Source> remember(List<AvatarSource> batch) {
    return database.callInTransaction(
        sql -> {
          List<Use> uses = batch.stream().map(Use::new).toList();
          Withdrawn withdrawn = new Withdrawals(Service.AVATAR).fenced(sql, uses);
          List<AvatarSource> kept =
              uses.stream().filter(use -> !withdrawn.erased(use)).map(Use::source).toList();
          insert(sql, kept);
          return kept.stream()
              .map(source -> new Source(source.link(), source.app(), source.url()))
              .distinct()
              .toList();
        });
  }

  /** Forgets a sender's links, but for those that another sender uses too. Gives all of them. */
  public List<String> erase(Sql sql, Command.Erase erase) {
    return sql.query(
        """
        WITH own AS (SELECT link FROM avatar.links WHERE app = ? AND sender = ?)
        DELETE FROM avatar.links gone USING own
        WHERE gone.link = own.link AND (gone.sender = ? OR NOT EXISTS (
          SELECT FROM avatar.links other WHERE other.link = own.link AND other.sender NOT IN ('', ?)))
        RETURNING gone.link
        """,
        row -> row.getString("link"),
        erase.app(),
        erase.user(),
        erase.user(),
        erase.user());
  }

  private static boolean exists(Sql sql, String link) {
    return sql.first("SELECT 1 FROM avatar.links WHERE link = ? LIMIT 1", row -> true, link)
        .isPresent();
  }

  private void insert(Sql sql, List<AvatarSource> sources) {
    sql.update(
        """
        INSERT INTO avatar.links AS known (link, sender, app, url, used_at)
        SELECT DISTINCT ON (link, sender) link, sender, app, url, due + ? * interval '1 millisecond'
        FROM unnest(?, ?, ?, ?, ?) AS sent (link, sender, app, url, due)
        WHERE NOT EXISTS (
          SELECT FROM avatar.links recent
          WHERE recent.link = sent.link AND recent.sender = sent.sender AND recent.used_at >= sent.due
          OFFSET 0)
        ORDER BY link, sender, due DESC
        ON CONFLICT (link, sender) DO UPDATE SET used_at = greatest(known.used_at, excluded.used_at)
        """,
        slack.toMillis(),
        Column.texts(sources, AvatarSource::link),
        Column.texts(sources, source -> requireNonNullElse(source.user(), NOBODY)),
        Column.texts(sources, AvatarSource::app),
        Column.texts(sources, AvatarSource::url),
        Column.instants(sources, AvatarSource::due));
  }

  /** A source as the subject of an erasure, which concerns its sender. */
  private record Use(AvatarSource source) implements Subject {
    @Override
    public String app() {
      return source.app();
    }

    @Override
    public String notificationId() {
      return source.link();
    }

    @Override
    public @Nullable String user() {
      return source.user();
    }

    @Override
    public Instant began() {
      return source.at();
    }
  }
}
