package dev.belfry.preference.decision;

import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.preference.tallies.Tally;
import org.jspecify.annotations.Nullable;

/**
 * The user's tally, and this notification's place in it.
 *
 * @param tally present exactly if {@link Facts#needsTally}
 * @param entry what the notification came to; absent until it has been counted
 */
public record Counts(@Nullable Tally tally, @Nullable CountedNotification entry) {
  public static final Counts NONE = new Counts(null, null);
}
