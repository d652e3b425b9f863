package dev.belfry.gateway.templates;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.belfry.contract.Json;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The templates' table. A version never changes once it is stored. */
@Singleton
class TemplateStore {
  static final int MOST_TEMPLATES = 1000;
  static final int VERSIONS_KEPT = 100;

  private static final String HEAD = "name, version, created_at, serial";

  /** One version, without its texts. */
  record Head(String name, int version, Instant createdAt, @JsonIgnore long serial) {
    TemplateName reference() {
      return new TemplateName(name, version);
    }
  }

  /** The latest version after a save, and whether the name was new. */
  record Saved(Head head, boolean created) {}

  private final Database database;
  private final Clock clock;

  TemplateStore(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** Stores a new version, unless the latest says the same: a deploy script may run every day. */
  Saved save(String app, String name, TemplateContent content) {
    return database.callInTransaction(
        sql -> {
          sql.query(
              "SELECT pg_advisory_xact_lock(hashtext(?))",
              row -> true,
              "belfry.gateway.templates." + app);
          Head latest = head(sql, app, new TemplateName(name, null)).orElse(null);
          if (latest == null) {
            checkRoom(sql, app);
          } else if (content(sql, latest.serial()).equals(Optional.of(content))) {
            return new Saved(latest, false);
          }
          int version = latest == null ? 1 : latest.version() + 1;
          Head head =
              sql.query(
                      "INSERT INTO gateway.templates (app, name, version, created_at, content) VALUES (?, ?, ?, ?, ?) RETURNING "
                          + HEAD,
                      TemplateStore::read,
                      app,
                      name,
                      version,
                      clock.instant(),
                      new String(Json.write(content), UTF_8))
                  .get(0);
          sql.update(
              "DELETE FROM gateway.templates WHERE app = ? AND name = ? AND version <= ?",
              app,
              name,
              version - VERSIONS_KEPT);
          return new Saved(head, latest == null);
        });
  }

  Optional<Head> head(String app, TemplateName wanted) {
    return database.call(sql -> head(sql, app, wanted));
  }

  Optional<TemplateContent> content(Head head) {
    return database.call(sql -> content(sql, head.serial()));
  }

  /** The latest version of each template, by name. */
  List<Head> latest(String app, String afterName, int most) {
    return database.call(
        sql ->
            sql.query(
                "SELECT DISTINCT ON (name) "
                    + HEAD
                    + " FROM gateway.templates WHERE app = ? AND name > ? ORDER BY name, version DESC LIMIT ?",
                TemplateStore::read,
                app,
                afterName,
                most));
  }

  List<Head> versions(String app, String name) {
    return database.call(
        sql ->
            sql.query(
                "SELECT "
                    + HEAD
                    + " FROM gateway.templates WHERE app = ? AND name = ? ORDER BY version DESC",
                TemplateStore::read,
                app,
                name));
  }

  void delete(String app, String name) {
    database.run(
        sql -> sql.update("DELETE FROM gateway.templates WHERE app = ? AND name = ?", app, name));
  }

  private static Optional<Head> head(Sql sql, String app, TemplateName wanted) {
    Integer version = wanted.version();
    return sql.first(
        "SELECT "
            + HEAD
            + " FROM gateway.templates WHERE app = ? AND name = ? AND version BETWEEN ? AND ? ORDER BY version DESC LIMIT 1",
        TemplateStore::read,
        app,
        wanted.name(),
        requireNonNullElse(version, 1),
        requireNonNullElse(version, Integer.MAX_VALUE));
  }

  private static Optional<TemplateContent> content(Sql sql, long serial) {
    return sql.first(
        "SELECT content FROM gateway.templates WHERE serial = ?",
        row -> Json.read(row.getString(1).getBytes(UTF_8), TemplateContent.class),
        serial);
  }

  private static void checkRoom(Sql sql, String app) {
    int names =
        sql.query(
                "SELECT count(DISTINCT name) FROM gateway.templates WHERE app = ?",
                row -> row.getInt(1),
                app)
            .get(0);
    if (names >= MOST_TEMPLATES) {
      throw Problem.about("name", 409, "An app may have at most " + MOST_TEMPLATES + " templates");
    }
  }

  private static Head read(ResultSet row) throws SQLException {
    return new Head(
        row.getString("name"),
        row.getInt("version"),
        Sql.instant(row, "created_at"),
        row.getLong("serial"));
  }
}
