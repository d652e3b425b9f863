package dev.belfry.preference.tallies;

import dev.belfry.contract.WireName;
import org.jspecify.annotations.Nullable;

/**
 * What a counted notification came to for one user.
 *
 * @param badge the count that it was sent with
 * @param detail what the history says of one that was not sent
 */
public record CountedNotification(Result result, @Nullable Integer badge, @Nullable String detail) {
  /** All but the first are also the reason in the history. */
  public enum Result implements WireName {
    SENT,
    DIGESTED,
    FREQUENCY_CAP,
    COLLAPSED
  }
}
