package dev.belfry.token.devices;

import java.time.Instant;

/**
 * When and why a device stopped getting notifications.
 *
 * @param reason the provider's own code, {@link #REPLACED} or {@link #UNSEEN}
 */
public record Retired(Instant at, String reason) {
  /** Its installation has a newer token. */
  public static final String REPLACED = "replaced";

  /** It was not registered again in time. */
  public static final String UNSEEN = "unseen";
}
