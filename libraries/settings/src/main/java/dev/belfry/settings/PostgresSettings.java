package dev.belfry.settings;

import org.jspecify.annotations.Nullable;

/** The database, in which each service has a schema of its own. */
public record PostgresSettings(
    @Nullable String url,
    @Nullable String username,
    @Nullable Secret password,
    @Default("24") int poolSize) {

  public PostgresSettings {
    if (url != null && !url.startsWith("jdbc:postgresql:")) {
      throw new BadSetting("url", "must look like jdbc:postgresql://host:5432/belfry");
    }
  }
}
