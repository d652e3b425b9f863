package dev.belfry.dispatch.protection;

import java.time.Duration;

/**
 * A rate limit that climbs to its peak while it is used, and sinks back while it is not. Times are
 * those of {@link System#nanoTime}. One thread uses it; any may read its {@link #rate}.
 */
public final class Throttle {
  private static final double SECOND = 1e9;
  private static final double STARTING_SHARE = 0.05;
  private static final double BURST_SECONDS = 0.1;

  private final double peak;
  private final double floor;
  private final double climbPerSecond;
  private volatile double rate;
  private double permits;
  private long refilledAt;
  private long adjustedAt;
  private long used;

  public Throttle(int perSecond, Duration rampUp, long now) {
    boolean ramps = perSecond > 0 && !rampUp.isZero();
    peak = perSecond > 0 ? perSecond : Double.POSITIVE_INFINITY;
    floor = ramps ? Math.max(1, peak * STARTING_SHARE) : peak;
    climbPerSecond = ramps ? (peak - floor) * SECOND / (double) rampUp.toNanos() : 0;
    rate = floor;
    permits = burst();
    refilledAt = now;
    adjustedAt = now;
  }

  /** Sends a second, as of now; infinite without a limit. */
  public double rate() {
    return rate;
  }

  /** How many may be sent at once. */
  public int available(long now) {
    if (Double.isInfinite(peak)) {
      return Integer.MAX_VALUE;
    }
    adjust(now);
    permits = Math.min(burst(), permits + rate * (double) (now - refilledAt) / SECOND);
    refilledAt = now;
    return (int) permits;
  }

  public void spend(int sends) {
    permits -= sends;
    used += sends;
  }

  /** How long after the last call of {@link #available} the next may be sent. */
  public long nanosUntilNext() {
    return permits >= 1 ? 0 : (long) Math.ceil((1 - permits) / rate * SECOND);
  }

  private void adjust(long now) {
    double seconds = (double) (now - adjustedAt) / SECOND;
    if (seconds >= 1) {
      boolean needed = used >= rate * seconds / 2;
      double step = climbPerSecond * seconds;
      rate = needed ? Math.min(peak, rate + step) : Math.max(floor, rate - step);
      adjustedAt = now;
      used = 0;
    }
  }

  private double burst() {
    return Math.max(1, rate * BURST_SECONDS);
  }
}
