package dev.belfry.kit.lifecycle;

import dev.belfry.contract.Subject;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Lane;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Has a process's bulk work take turns, on half of its cores at most. An express record wakes
 * dozens of threads on its way, and each of them waits for a core behind all that are busy.
 *
 * <p>A campaign that has the process to itself delays nobody, and gets every core.
 */
@Singleton
public class BulkTurns {
  /** Short, since a flood of single events begins in the express lane. */
  private static final Duration AFTER_EXPRESS = Duration.ofSeconds(1);

  /** Long, so that an app which sends only now and then finds a core too. */
  private static final Duration AFTER_ANOTHER_APP = Duration.ofMinutes(1);

  private final Semaphore turns;

  /** Work that holds its turn longer is waiting for a store, and must not hold up the rest. */
  private final Duration patience;

  private final LongSupplier nanoTime;
  private @Nullable String lastApp;
  private long sharedUntil;

  @Inject
  public BulkTurns() {
    this(
        Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
        Duration.ofMillis(500),
        System::nanoTime);
  }

  BulkTurns(int atOnce, Duration patience, LongSupplier nanoTime) {
    this.turns = new Semaphore(atOnce, true);
    this.patience = patience;
    this.nanoTime = nanoTime;
    this.sharedUntil = nanoTime.getAsLong();
  }

  /**
   * Runs a batch of any stage. It returns its items, which tell who is using the process.
   *
   * @param bulk whether it is bulk work
   */
  public void run(boolean bulk, Supplier<? extends List<?>> batch) {
    if (bulk) {
      take(() -> notice(batch.get()));
    } else {
      notice(batch.get());
    }
  }

  /** Runs bulk work, in its turn if the process is shared. */
  public void take(Runnable work) {
    boolean taken = shared() && await();
    try {
      work.run();
    } finally {
      if (taken) {
        turns.release();
      }
    }
  }

  synchronized boolean shared() {
    return sharedUntil - nanoTime.getAsLong() > 0;
  }

  private synchronized void notice(List<?> items) {
    boolean express = false;
    boolean anotherApp = false;
    for (Object item : items) {
      express |= item instanceof Carrier carrier && carrier.message().lane() == Lane.EXPRESS;
      if (item instanceof Subject subject) {
        anotherApp |= lastApp != null && !lastApp.equals(subject.app());
        lastApp = subject.app();
      }
    }
    if (express || anotherApp) {
      long until =
          nanoTime.getAsLong() + (anotherApp ? AFTER_ANOTHER_APP : AFTER_EXPRESS).toNanos();
      if (until - sharedUntil > 0) {
        sharedUntil = until;
      }
    }
  }

  private boolean await() {
    try {
      return turns.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
