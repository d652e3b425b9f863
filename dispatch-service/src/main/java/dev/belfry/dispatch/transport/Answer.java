package dev.belfry.dispatch.transport;

import dev.belfry.kit.timers.Timer;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a provider said about one delivery. A {@code code} is the provider's own word, which ends up
 * in outcomes and logs: it must hold no token and no message text.
 */
public sealed interface Answer {
  Accepted ACCEPTED = new Accepted(null);

  /**
   * The provider took it.
   *
   * @param followUp stored before the delivery counts as done, to ask for a later verdict
   */
  record Accepted(@Nullable Timer followUp) implements Answer {}

  /**
   * The token is certainly dead.
   *
   * @param since when the provider found that out; absent for the time of the send
   */
  record TokenGone(String code, @Nullable Instant since) implements Answer {}

  /** The token is dead, or else our settings are wrong for every token. The brake decides. */
  record TokenDoubted(String code) implements Answer {}

  /**
   * The credential may not send to this device, or else to any. Its other answers decide.
   *
   * @param reason as for {@link Refused}
   */
  record Denied(String reason, String code) implements Answer {
    public static Denied device(String code) {
      return new Denied("device-refused", code);
    }

    public Refused forGood() {
      return new Refused(reason, code);
    }
  }

  /** This delivery must wait, but the provider is well: other devices are not held up. */
  record TryLater(String code, Duration atLeast) implements Answer {}

  /** The provider is in trouble or out of reach. Many of these open the circuit breaker. */
  record Unavailable(String code, Duration atLeast) implements Answer {}

  /** The credential is wrong for every delivery, and is paused. No token may provoke this. */
  record Misconfigured(String code) implements Answer {}

  /**
   * Sending the same again cannot help until somebody mends something. The token stays, and the
   * delivery becomes a dead letter.
   *
   * @param reason one of a fixed set of words, since it is a metric's label
   */
  record Refused(String reason, String code) implements Answer {
    public static Refused payload(String code) {
      return new Refused("payload-refused", code);
    }

    public static Refused tooLarge(String code) {
      return new Refused("payload-too-large", code);
    }
  }
}
