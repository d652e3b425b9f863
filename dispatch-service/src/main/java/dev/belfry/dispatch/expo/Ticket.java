package dev.belfry.dispatch.expo;

import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import java.time.Duration;
import java.time.Instant;

/** A push that Expo has queued, whose receipt is still to come. It is stored in a timer. */
record Ticket(String id, Instant sentAt, Delivery delivery) {
  static final String TIMER_KIND = "expo-receipt";

  /** Expo deletes a receipt after this. */
  private static final Duration RECEIPT_LIFE = Duration.ofHours(24);

  private static final int MOST_DELAYS_PER_WAIT = 4;
  private static final int ROUNDS_PER_DELAY = 30;

  boolean hasLapsed(Instant now) {
    return !now.isBefore(sentAt.plus(RECEIPT_LIFE));
  }

  /** The waits grow with the ticket's age, and end on round times so that they share requests. */
  Timer nextLookup(Instant now, Duration delay) {
    long halfItsAge = Duration.between(sentAt, now).toMillis() / 2;
    long wait =
        Math.max(delay.toMillis(), Math.min(halfItsAge, MOST_DELAYS_PER_WAIT * delay.toMillis()));
    long round = Math.max(1, delay.toMillis() / ROUNDS_PER_DELAY);
    long due = (now.toEpochMilli() + wait + round - 1) / round * round;
    return lookupAt(Instant.ofEpochMilli(due));
  }

  Timer lookupAt(Instant due) {
    return Timer.of(TIMER_KIND, Ids.of(TIMER_KIND, id), due, delivery, false, this);
  }
}
