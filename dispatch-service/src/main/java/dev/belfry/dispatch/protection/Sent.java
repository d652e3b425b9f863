package dev.belfry.dispatch.protection;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.pipeline.Delivery;
import java.time.Instant;

/**
 * A request, as the protection of its credential sees it.
 *
 * @param owner the device's user, or the device itself if it has none
 * @param round the breaker's round when it was sent
 */
public record Sent(String owner, String deviceId, int round, Instant at) {
  public static String ownerOf(Delivery delivery) {
    return requireNonNullElse(delivery.user(), delivery.deviceId());
  }
}
