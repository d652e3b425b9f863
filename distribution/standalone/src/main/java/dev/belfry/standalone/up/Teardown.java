package dev.belfry.standalone.up;

import dev.belfry.kit.failures.Causes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Stops what was started, last first, so that the services drain while the stores still run. */
final class Teardown {
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final CountDownLatch begun = new CountDownLatch(1);
  private final Progress progress;

  Teardown(Progress progress) {
    this.progress = progress;
  }

  void runAtExit() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::run, "belfry-teardown"));
  }

  synchronized <T extends AutoCloseable> T add(T part) {
    started.push(part);
    return part;
  }

  /** Runs a step that must not take a part that is being stopped for one that has crashed. */
  synchronized void unlessBegun(Runnable step) {
    if (begun.getCount() > 0) {
      step.run();
    }
  }

  boolean awaitBegun(Duration time) {
    try {
      return begun.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  private void run() {
    begun.countDown();
    synchronized (this) {
      for (AutoCloseable part : started) {
        try {
          part.close();
        } catch (Exception e) {
          progress.say("Something did not stop cleanly: " + Causes.describe(e));
        }
      }
    }
  }
}
