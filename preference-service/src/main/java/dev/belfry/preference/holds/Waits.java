package dev.belfry.preference.holds;

import dev.belfry.pipeline.Message;
import java.time.Instant;

/** What waiting does to a message's time to live. */
public final class Waits {
  private Waits() {}

  /** The default ttl starts anew after a wait. One that the sender chose runs on through it. */
  public static Message until(Message message, Instant end) {
    return message.content().ttl() == null ? message.dueFrom(end) : message;
  }
}
