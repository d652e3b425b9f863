package dev.belfry.standalone.up;

import java.time.Duration;
import java.util.Map;

/** The five services, however they are run. Closing drains them. */
interface Services extends AutoCloseable {
  /** The kit's own deadline for draining, and a little more. */
  Duration DRAIN = Duration.ofSeconds(26);

  /** Returns before they are ready. */
  void start();

  /** Each process's origin for health and metrics, by its name. */
  Map<String, String> management();

  /** Throws the reason if any has ended. */
  void failIfEnded();

  /** Starts again any that has ended, or throws the reason if that cannot be done. */
  void revive();

  @Override
  void close();
}
