package dev.belfry.simulator.apns;

import java.util.Locale;

/** Apple's two separate services. A device token works in one of them. */
public enum ApnsEnvironment {
  PRODUCTION,
  SANDBOX;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
