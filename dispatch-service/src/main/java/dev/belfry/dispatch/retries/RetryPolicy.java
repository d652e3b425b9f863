package dev.belfry.dispatch.retries;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Message;
import dev.belfry.settings.RetrySettings;
import java.time.Duration;
import java.time.Instant;

/** When a delivery that has just failed is tried again, if at all. */
public record RetryPolicy(RetrySettings settings) {
  private static final int MOST_DOUBLINGS = 24;
  private static final long SHORTEST_LOOK_MILLIS = 1000;

  /** What comes after a failure. */
  public sealed interface Next {}

  public record Again(Instant due) implements Next {}

  public enum Stop implements Next {
    /** Its time to live ends before the next try. */
    EXPIRED,
    /** It has been failing for too long. */
    EXHAUSTED
  }

  /**
   * Decides after a failure.
   *
   * @param before the attempt that failed, not yet counting this failure
   * @param atLeast the wait that the provider asked for
   * @param jitter from 0 to 1; it adds up to half of the back-off, and never shortens a wait
   */
  public Next after(Message message, Attempt before, Duration atLeast, Instant now, double jitter) {
    if (message.nowOrNever()) {
      return Stop.EXPIRED;
    }
    if (!now.isBefore(givesUpAt(before, now))) {
      return Stop.EXHAUSTED;
    }
    long doubled = settings.firstDelay().toMillis() << Math.min(before.failures(), MOST_DOUBLINGS);
    long backOff = Math.min(doubled, settings.maxDelay().toMillis());
    long wait = Math.max(backOff, atLeast.toMillis()) + Math.round(backOff * jitter / 2);
    Instant due = now.plusMillis(wait);
    return message.expiredAt(due) ? Stop.EXPIRED : new Again(due);
  }

  /** When a delivery that could not be tried comes again: after half of its age, and jitter. */
  Instant nextLook(Message message, Instant notBefore, Instant now, double jitter) {
    long halfItsAge = Duration.between(message.dueAt(), now).toMillis() / 2;
    long backOff =
        Math.max(SHORTEST_LOOK_MILLIS, Math.min(halfItsAge, settings.maxDelay().toMillis()));
    long wait = Math.max(backOff, Duration.between(now, notBefore).toMillis());
    return now.plusMillis(wait + Math.round(backOff * jitter / 2));
  }

  Instant givesUpAt(Attempt attempt, Instant now) {
    return requireNonNullElse(attempt.failingSince(), now).plus(settings.giveUpAfter());
  }
}
