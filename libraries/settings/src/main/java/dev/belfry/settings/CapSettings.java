package dev.belfry.settings;

import java.time.Duration;

/** At most {@code limit} of a category's notifications reach one user within any {@code per}. */
public record CapSettings(int limit, @AtLeast(1000) Duration per) {
  /** The time of each is remembered, so the limit bounds what is stored for a user. */
  public static final int HIGHEST_LIMIT = 1000;

  public static final Duration LONGEST_PERIOD = Duration.ofDays(366);

  public CapSettings {
    if (limit > HIGHEST_LIMIT) {
      throw new BadSetting("limit", "must be at most " + HIGHEST_LIMIT);
    }
    if (per.compareTo(LONGEST_PERIOD) > 0) {
      throw new BadSetting("per", "must be at most " + LONGEST_PERIOD.toDays() + "d");
    }
  }
}
