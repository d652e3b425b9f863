package dev.belfry.settings;

import org.jspecify.annotations.Nullable;

/** The Redis server. The URL is a secret because it may hold a password. */
public record RedisSettings(@Nullable Secret url) {
  public RedisSettings {
    if (url != null && !url.value().matches("rediss?://.+")) {
      throw new BadSetting("url", "must look like redis://host:6379");
    }
  }
}
