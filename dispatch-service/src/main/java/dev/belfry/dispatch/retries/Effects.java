package dev.belfry.dispatch.retries;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Retirement;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** All that must be durable before a delivery's record may be committed. */
public record Effects(
    @Nullable Outcome outcome,
    @Nullable Timer timer,
    @Nullable Retirement retirement,
    @Nullable DeadLetter deadLetter) {

  public static final Effects NONE = new Effects(null, null, null, null);

  static Effects of(Outcome outcome) {
    return new Effects(outcome, null, null, null);
  }

  /** The end of a delivery that has been withdrawn; absent if it stands. */
  public static @Nullable Effects withdrawn(Withdrawn withdrawn, Delivery delivery, Instant now) {
    if (withdrawn.erased(delivery)) {
      return NONE;
    }
    if (withdrawn.cancelled(delivery)) {
      return of(Outcome.of(delivery, Status.CANCELLED, now));
    }
    return !withdrawn.signedOut(delivery)
        ? null
        : of(
            Outcome.of(delivery, Status.SUPPRESSED, now)
                .because("no-device", "Its user has signed out since"));
  }

  public static Effects collapsed(Delivery delivery, String replacement, Instant now) {
    return of(Outcome.of(delivery, Status.SUPPRESSED, now).because("collapsed", replacement));
  }

  /** What is left of these if the notification was cancelled, or its user erased, meanwhile. */
  public Effects unless(Withdrawn withdrawn, Delivery delivery, Instant now) {
    if (withdrawn.erased(delivery)) {
      return NONE;
    }
    return timer != null && timer.cancellable() && withdrawn.cancelled(delivery)
        ? of(Outcome.of(delivery, Status.CANCELLED, now))
        : this;
  }

  /** Sends all but the timer, which the caller stores first. */
  public void publish(Delivery delivery, Outbox outbox) {
    if (retirement != null) {
      outbox.send(retirement);
    }
    if (deadLetter != null) {
      outbox.send(deadLetter);
    }
    if (outcome != null && delivery.followed() && !outcome.status().waiting()) {
      outbox.sendFollowed(outcome);
    } else if (outcome != null) {
      outbox.send(outcome);
    }
  }
}
