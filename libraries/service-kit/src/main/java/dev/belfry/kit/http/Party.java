package dev.belfry.kit.http;

import org.jspecify.annotations.Nullable;

/**
 * Whose account a request's use of a shared resource goes on.
 *
 * @param user null for the app's backend
 */
public record Party(String app, @Nullable String user) {
  /** No app's name has brackets. */
  public static final Party STRANGERS = new Party("(strangers)", null);

  public static final Party OPERATOR = new Party("(operator)", null);

  public static Party backendOf(String app) {
    return new Party(app, null);
  }
}
