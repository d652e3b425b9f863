package dev.belfry.settings;

import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** The Redis server. The URL is a secret because it may hold a password. */
public record RedisSettings(@Nullable Secret url) {
  public RedisSettings {
    if (url != null && !url.value().matches("rediss?://.+")) {
      throw new BadSetting("url", "must look like redis://host:6379");
    }
    if (url != null && !isUri(url.value())) {
      throw new BadSetting("url", "is not a URL: percent-encode its password, as %20 for a space");
    }
  }

  /** The client would find this out too, but its error quotes the password. */
  private static boolean isUri(String text) {
    try {
      var unused = new URI(text);
      return true;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
