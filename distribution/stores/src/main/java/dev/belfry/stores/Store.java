package dev.belfry.stores;

import java.util.Map;

/** One embedded store. It can be stopped and started again, on the same port and data. */
public interface Store {
  String name();

  int port();

  /**
   * Returns once it serves. Does nothing if it already runs.
   *
   * @throws CannotStart with the cause
   */
  void start();

  void stop();

  boolean running();

  /** The {@code BELFRY_…} variables that point a service at it. */
  Map<String, String> settings();
}
