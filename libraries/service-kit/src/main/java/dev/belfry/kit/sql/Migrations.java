package dev.belfry.kit.sql;

import dev.belfry.kit.lifecycle.Service;
import jakarta.inject.Singleton;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** Brings a service's schema up to date: the kit's tables first, then its own in db/SCHEMA. */
@Singleton
public class Migrations {
  private final DataSource pool;

  public Migrations(DataSource pool) {
    this.pool = pool;
  }

  public void migrate(Service service) {
    migrate(pool, service.schema(), "kit");
    migrate(pool, service.schema(), service.schema());
  }

  /** Applies the migrations in db/{@code folder}. */
  public static void migrate(DataSource pool, String schema, String folder) {
    // The two histories share a schema, so the second finds it not empty and needs a baseline.
    Flyway.configure(Migrations.class.getClassLoader())
        .dataSource(pool)
        .schemas(schema)
        .table(folder + "_migrations")
        .locations("classpath:db/" + folder)
        .baselineOnMigrate(true)
        .baselineVersion("0")
        .failOnMissingLocations(true)
        .load()
        .migrate();
  }
}
