package dev.belfry.kit;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Bulk work runs on threads of the lowest priority, so that a chat message does not queue for a
 * core at each of its steps. The JVM tells Linux only with the options that {@code belfry} gives
 * it.
 */
public final class Priorities {
  private static final ThreadPoolExecutor STARTER =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          work -> {
            Thread thread = new Thread(work, "belfry-starter");
            thread.setDaemon(true);
            return thread;
          });

  private Priorities() {}

  /** Gives way from now on, for good: only root may raise a priority again. */
  @SuppressWarnings("ThreadPriorityCheck") // Only latency depends on it.
  public static void lowerThisThread() {
    STARTER.prestartCoreThread();
    Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
  }

  /**
   * For work that starts threads which both lanes use, and which would inherit the caller's
   * priority.
   */
  public static <T> T normally(Supplier<T> work) {
    return Thread.currentThread().getPriority() == Thread.MIN_PRIORITY
        ? CompletableFuture.supplyAsync(work, STARTER).join()
        : work.get();
  }
}
