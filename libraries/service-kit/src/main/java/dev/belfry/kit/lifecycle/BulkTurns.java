package dev.belfry.kit.lifecycle;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Has a process's bulk work take turns, on half of its cores at most. An express record wakes
 * dozens of threads on its way, and each of them waits for a core behind all that are busy.
 */
@Singleton
public class BulkTurns {
  private final Semaphore turns;

  /** Work that holds its turn longer is waiting for a store, and must not hold up the rest. */
  private final Duration patience;

  @Inject
  public BulkTurns() {
    this(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), Duration.ofMillis(500));
  }

  BulkTurns(int atOnce, Duration patience) {
    this.turns = new Semaphore(atOnce, true);
    this.patience = patience;
  }

  public void take(Runnable work) {
    boolean taken = await();
    try {
      work.run();
    } finally {
      if (taken) {
        turns.release();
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
