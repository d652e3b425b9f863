package dev.belfry.settings;

import java.time.Duration;

/** The back-off between tries of one delivery. */
public record RetrySettings(
    @Default("10s") Duration firstDelay,
    @Default("15m") Duration maxDelay,
    @Default("1h") Duration giveUpAfter) {

  public RetrySettings {
    if (maxDelay.compareTo(firstDelay) < 0) {
      throw new BadSetting("max-delay", "must not be shorter than first-delay");
    }
  }
}
