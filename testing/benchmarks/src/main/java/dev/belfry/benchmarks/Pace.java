package dev.belfry.benchmarks;

import java.util.concurrent.locks.LockSupport;

/** Spaces out a load's records. One that is late does not put off those after it. */
public final class Pace {
  private final long began = System.nanoTime();
  private final int perSecond;

  public Pace(int perSecond) {
    this.perSecond = perSecond;
  }

  /** Waits for a record's turn, and returns the {@link System#nanoTime} at which that was. */
  public long turn(int record) {
    long due = began + record * 1_000_000_000L / perSecond;
    for (long early = due - System.nanoTime(); early > 0; early = due - System.nanoTime()) {
      LockSupport.parkNanos(early);
    }
    return due;
  }
}
