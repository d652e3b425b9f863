package dev.belfry.gateway.templates;

import dev.belfry.kit.http.Problem;
import dev.belfry.kit.sql.SessionSql;
import io.quarkus.hibernate.orm.panache.PanacheRepository;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** The templates, as the routes read and write them. */
@Singleton
class TemplateRepository implements PanacheRepository<TemplateEntity> {
  static final int MOST_TEMPLATES = 1000;
  static final int VERSIONS_KEPT = 100;

  /** The latest version after a save, and whether the name was new. */
  record Saved(TemplateVersion head, boolean created) {}

  private final Clock clock;

  TemplateRepository(Clock clock) {
    this.clock = clock;
  }

  /** Stores a new version, unless the latest says the same: a deploy script may run every day. */
  @Transactional
  Saved save(String app, String name, TemplateContent content) {
    // One at a time for each app, or two saves could take the same version or the last place.
    SessionSql.run(
        getSession(),
        sql ->
            sql.query(
                "SELECT pg_advisory_xact_lock(hashtext(?))",
                row -> true,
                "belfry.gateway.templates." + app));
    TemplateEntity latest = named(app, new TemplateName(name, null)).orElse(null);
    if (latest == null) {
      checkRoom(app);
    } else if (latest.content().equals(content)) {
      return new Saved(latest.head(), false);
    }
    int version = latest == null ? 1 : latest.head().version() + 1;
    TemplateEntity saved = new TemplateEntity(app, name, version, clock.instant(), content);
    persist(saved);
    delete("app = ?1 and name = ?2 and version <= ?3", app, name, version - VERSIONS_KEPT);
    return new Saved(saved.head(), latest == null);
  }

  @Transactional
  Optional<TemplateEntity> named(String app, TemplateName wanted) {
    Integer version = wanted.version();
    return version == null
        ? find("app = ?1 and name = ?2 order by version desc", app, wanted.name())
            .firstResultOptional()
        : find("app = ?1 and name = ?2 and version = ?3", app, wanted.name(), version)
            .firstResultOptional();
  }

  /** The latest version of each template, by name. */
  @Transactional
  List<TemplateVersion> latest(String app, String afterName, int most) {
    return find(
            """
            serial in (
              select max(t.serial) from TemplateEntity t where t.app = ?1 and t.name > ?2
              group by t.name order by t.name limit ?3)
            order by name
            """,
            app,
            afterName,
            most)
        .project(TemplateVersion.class)
        .list();
  }

  @Transactional
  List<TemplateVersion> versions(String app, String name) {
    return find("app = ?1 and name = ?2 order by version desc", app, name)
        .project(TemplateVersion.class)
        .list();
  }

  @Transactional
  void deleteVersions(String app, String name) {
    delete("app = ?1 and name = ?2", app, name);
  }

  private void checkRoom(String app) {
    long names =
        getSession()
            .createSelectionQuery(
                "select count(distinct name) from TemplateEntity where app = ?1", Long.class)
            .setParameter(1, app)
            .getSingleResult();
    if (names >= MOST_TEMPLATES) {
      throw Problem.about("name", 409, "An app may have at most " + MOST_TEMPLATES + " templates");
    }
  }
}
