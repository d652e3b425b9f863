package dev.belfry.dispatch.transport;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.pipeline.Lane;
import dev.belfry.settings.LimitSettings;
import java.time.Duration;

/**
 * How hard one replica may use one credential.
 *
 * @param perSecond deliveries a second; 0 for no limit
 * @param rampUp how long the rate takes to climb to {@code perSecond}; zero for at once
 * @param timeout how long a request may stay unanswered
 */
public record Limits(int maxInFlight, int perSecond, Duration rampUp, Duration timeout) {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final int EXPRESS_SHARE = 8;

  /** A provider's usual limits. */
  public static Limits of(int maxInFlight, int perSecond) {
    return new Limits(maxInFlight, perSecond, Duration.ZERO, TIMEOUT);
  }

  /** How many may be in flight, in all, for this lane to send. Bulk leaves room for express. */
  public int maxInFlight(Lane lane) {
    int reserved = lane == Lane.BULK ? Math.max(1, maxInFlight / EXPRESS_SHARE) : 0;
    return Math.max(1, maxInFlight - reserved);
  }

  public Limits rampingUpOver(Duration time) {
    return new Limits(maxInFlight, perSecond, time, timeout);
  }

  /** These limits, but for what the operator has set. */
  public Limits overriddenBy(LimitSettings set) {
    return new Limits(
        requireNonNullElse(set.maxInFlight(), maxInFlight),
        requireNonNullElse(set.perSecond(), perSecond),
        requireNonNullElse(set.rampUp(), rampUp),
        requireNonNullElse(set.timeout(), timeout));
  }

  /**
   * The bound once so many sends have ended. A process that has just started is slow, and with all
   * slots taken its sends would outlast their timeout and be repeated.
   */
  public int inFlightAfter(long ended, Lane lane) {
    return (int) Math.min(maxInFlight(lane), (lane == Lane.EXPRESS ? 200 : 100) + ended / 2);
  }
}
