package dev.belfry.kit.auth;

import dev.belfry.settings.App;
import org.jspecify.annotations.Nullable;

/** Whoever a request's credentials name. */
public sealed interface Caller {
  /** An app's backend, by its API key. */
  record Backend(App app) implements Caller {}

  /** One of an app's users, by their JWT. */
  record User(App app, String user) implements Caller {}

  /**
   * The operator, by the admin key.
   *
   * @param named the app that the {@code Belfry-App} header names, if it is there
   */
  record Admin(@Nullable App named) implements Caller {}
}
