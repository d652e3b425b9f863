package dev.belfry.kit.lifecycle;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Whether some work has been getting nowhere, and why. One thread tells it; any may ask. */
public final class Stall {
  /** A deadlock or a change of Kafka's leader is over sooner. */
  private static final Duration FAILING = Duration.ofSeconds(3);

  private static final Duration WAITING = Duration.ofMinutes(1);

  /** {@code cause} is absent while the work has not failed. */
  private record State(long since, @Nullable Throwable cause) {}

  private final LongSupplier nanoTime;
  private volatile @Nullable State state;

  public Stall(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** There is work in hand. */
  public void working() {
    if (state == null) {
      state = new State(nanoTime.getAsLong(), null);
    }
  }

  public void failed(Throwable cause) {
    State before = state;
    state =
        new State(
            before == null || before.cause == null ? nanoTime.getAsLong() : before.since, cause);
  }

  public void progressed() {
    state = null;
  }

  /** Absent while it moves on, and while it waits for a store that is known to be down. */
  public @Nullable String describe() {
    State now = state;
    if (now == null) {
      return null;
    }
    Duration lasted = Duration.ofNanos(nanoTime.getAsLong() - now.since);
    if (now.cause == null) {
      return lasted.compareTo(WAITING) < 0
          ? null
          : "has finished nothing for " + lasted.toSeconds() + " s";
    }
    return lasted.compareTo(FAILING) < 0 || Causes.find(now.cause, Outage.class) != null
        ? null
        : "keeps failing with " + Causes.describe(now.cause);
  }
}
