package dev.belfry.settings;

import java.time.Duration;

/**
 * The device registry.
 *
 * @param retireAfter how long a token may go without being registered again
 * @param keepRetired how long a retired device can be seen and restored
 * @param maxPerUser the most active devices that one user may have
 * @param maxTopicsPerUser the most topics that one user may be a member of
 */
public record DeviceSettings(
    @Default("270d") Duration retireAfter,
    @Default("30d") Duration keepRetired,
    @Default("500") int maxPerUser,
    @Default("2000") int maxTopicsPerUser) {

  /** All of a user's devices travel in one Kafka record. */
  private static final int CEILING_PER_USER = 2000;

  public DeviceSettings {
    if (maxPerUser > CEILING_PER_USER) {
      throw new BadSetting("max-per-user", "must be at most " + CEILING_PER_USER);
    }
  }
}
