package dev.belfry.gateway.templates;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Reads templates for intake, which is a stage and so stays outside JTA. */
@Singleton
class TemplateLookup {
  private final Database database;

  TemplateLookup(Database database) {
    this.database = database;
  }

  Optional<TemplateVersion> head(String app, TemplateName wanted) {
    return database.call(
        sql ->
            sql.first(
                """
        SELECT version, created_at, serial FROM gateway.templates
        WHERE app = ? AND name = ? AND version BETWEEN ? AND ? ORDER BY version DESC LIMIT 1
        """,
                row ->
                    new TemplateVersion(
                        wanted.name(),
                        row.getInt("version"),
                        Sql.instant(row, "created_at"),
                        row.getLong("serial")),
                app,
                wanted.name(),
                requireNonNullElse(wanted.version(), 1),
                requireNonNullElse(wanted.version(), Integer.MAX_VALUE)));
  }

  Optional<TemplateContent> content(TemplateVersion head) {
    return database.call(
        sql ->
            sql.first(
                "SELECT content FROM gateway.templates WHERE serial = ?",
                row -> TemplateContent.stored(row.getString(1)),
                head.serial()));
  }
}
