package dev.belfry.standalone.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** A path with parameters, each percent-encoded. */
public record Query(String text) {
  public static Query of(String path) {
    return new Query(path);
  }

  public Query segment(String name) {
    return new Query(text + "/" + encode(name));
  }

  /** Adds the parameter, unless it has no value. */
  public Query with(String name, @Nullable Object value) {
    return value == null
        ? this
        : new Query(
            text + (text.contains("?") ? "&" : "?") + name + "=" + encode(value.toString()));
  }

  private static String encode(String value) {
    return URLEncoder.encode(value, UTF_8).replace("+", "%20");
  }
}
