package dev.belfry.benchmarks.sink;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntConsumer;

/** The pushes expected for a range of devices, one each, and when they came. */
public final class Arrivals {
  private static final Duration STALLED = Duration.ofSeconds(60);

  private final int first;
  private final AtomicIntegerArray counts;
  private final AtomicLongArray nanos;
  private final AtomicInteger reached = new AtomicInteger();
  private final CountDownLatch all = new CountDownLatch(1);

  Arrivals(int first, int devices) {
    this.first = first;
    this.counts = new AtomicIntegerArray(devices);
    this.nanos = new AtomicLongArray(devices);
  }

  /** Returns whether the device is in this range. */
  boolean note(int device) {
    int at = device - first;
    if (at < 0 || at >= counts.length()) {
      return false;
    }
    if (counts.incrementAndGet(at) == 1) {
      nanos.set(at, System.nanoTime());
      if (reached.incrementAndGet() == counts.length()) {
        all.countDown();
      }
    }
    return true;
  }

  public int reached() {
    return reached.get();
  }

  public boolean complete() {
    return all.getCount() == 0;
  }

  /** When the first push came for the range's device at {@code offset}. */
  public long nanoTime(int offset) {
    return nanos.get(offset);
  }

  /** Waits until {@code devices} have been reached, and throws if the pushes stop coming. */
  public void await(int devices, IntConsumer progress) throws InterruptedException {
    int seen = -1;
    long movedAt = 0;
    while (reached() < devices && !all.await(100, TimeUnit.MILLISECONDS)) {
      if (reached() != seen) {
        seen = reached();
        movedAt = System.nanoTime();
        progress.accept(seen);
      } else if (System.nanoTime() - movedAt > STALLED.toNanos()) {
        throw new IllegalStateException(
            "The pushes stopped coming after " + seen + " of " + devices);
      }
    }
  }

  /** Throws unless each of the range's first {@code devices} got one push, and the rest none. */
  public void checkOnceEach(int devices) {
    for (int at = 0; at < counts.length(); at++) {
      if (counts.get(at) != (at < devices ? 1 : 0)) {
        throw new IllegalStateException(
            "Device " + (first + at) + " got " + counts.get(at) + " pushes");
      }
    }
  }
}
