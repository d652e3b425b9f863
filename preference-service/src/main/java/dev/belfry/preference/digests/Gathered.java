package dev.belfry.preference.digests;

import dev.belfry.pipeline.Message;
import dev.belfry.preference.tallies.Tally;
import dev.belfry.preference.tallies.TallyOwner;
import java.util.UUID;

/**
 * An event that goes into a digest.
 *
 * @param window as it was before this event
 */
public record Gathered(TallyOwner owner, Tally.DigestWindow window, Message message) {
  /** The id under which a window's digest is sent. */
  public static String notificationId(UUID window) {
    return "digest-" + window;
  }
}
