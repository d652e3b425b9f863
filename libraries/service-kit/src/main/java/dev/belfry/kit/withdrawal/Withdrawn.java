package dev.belfry.kit.withdrawal;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.pipeline.Delivery;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;

/** The cancellations and erasures that concern one batch. Each covers only what began before it. */
public final class Withdrawn {
  private final Map<UUID, Instant> times;

  Withdrawn(Map<UUID, Instant> times) {
    this.times = times;
  }

  public boolean cancelled(Subject subject) {
    return !times.isEmpty()
        && covers(Withdrawals.notificationKey(subject.app(), subject.notificationId()), subject);
  }

  public boolean erased(Subject subject) {
    String user = subject.user();
    return !times.isEmpty()
        && user != null
        && covers(Withdrawals.userKey(subject.app(), user), subject);
  }

  /** Whether its device has left its user since the token service looked it up. */
  public boolean signedOut(Delivery delivery) {
    Instant at =
        times.isEmpty()
            ? null
            : times.get(Withdrawals.deviceKey(delivery.app(), delivery.deviceId()));
    return at != null
        && !requireNonNullElse(delivery.device().registeredAt(), delivery.began()).isAfter(at);
  }

  /**
   * Whether to go on with a record. A cancelled one gets that outcome; an erased user's gets none,
   * since an outcome would name them again.
   */
  public boolean admit(Subject subject, Instant now, Outbox outbox) {
    if (erased(subject)) {
      return false;
    }
    if (cancelled(subject)) {
      outbox.send(Outcome.of(subject, Status.CANCELLED, now));
      return false;
    }
    return true;
  }

  private boolean covers(UUID key, Subject subject) {
    Instant at = times.get(key);
    return at != null && !subject.began().isAfter(at);
  }
}
