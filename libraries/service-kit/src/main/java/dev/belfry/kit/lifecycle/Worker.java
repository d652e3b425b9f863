package dev.belfry.kit.lifecycle;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A thread of a service's own, which the probes watch and shutdown waits for. */
public abstract class Worker {
  /** Longer than every timeout inside one turn put together. */
  private static final Duration STUCK_AFTER = Duration.ofMinutes(4);

  private final String name;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile long lastTurn = System.nanoTime();

  protected Worker(String name) {
    this.name = name;
  }

  public final String name() {
    return name;
  }

  /** Whether it has begun to do its work. */
  public boolean ready() {
    return true;
  }

  /** Why it gets nowhere, if it does not. */
  public @Nullable String stall() {
    return null;
  }

  /** One bounded piece of work. A failure that escapes ends the worker, and so fails liveness. */
  protected abstract void turn();

  /** Ends a wait of its own, so that it notices a request to stop. */
  protected void wake() {}

  /** Finishes what is in flight. */
  protected void finish() {}

  /** Lets go of what it holds, without finishing or recording anything, after an error. */
  protected void abort() {}

  protected final boolean stopping() {
    return stop.getCount() == 0;
  }

  /** Waits, but not past a request to stop. */
  protected final void rest(Duration time) {
    lastTurn = System.nanoTime() + time.toNanos();
    await(stop, time);
  }

  final void start() {
    lastTurn = System.nanoTime();
    Thread thread = new Thread(this::run, "belfry-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  final boolean alive() {
    return stopping()
        || (ended.getCount() > 0 && System.nanoTime() - lastTurn < STUCK_AFTER.toNanos());
  }

  final void stop() {
    stop.countDown();
    wake();
  }

  final boolean awaitEnd(Duration time) {
    return await(ended, time);
  }

  private void run() {
    try {
      while (!stopping()) {
        lastTurn = System.nanoTime();
        turn();
      }
      finish();
    } catch (Error e) {
      abort();
      throw e;
    } finally {
      ended.countDown();
    }
  }

  private static boolean await(CountDownLatch latch, Duration time) {
    try {
      return latch.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
