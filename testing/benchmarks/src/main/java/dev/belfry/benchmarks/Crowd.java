package dev.belfry.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Does numbered pieces of work on several threads, as that many clients would. */
public final class Crowd {
  private Crowd() {}

  public static void run(int threads, int pieces, IntConsumer piece) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    AtomicInteger next = new AtomicInteger();
    Runnable client =
        () -> {
          for (int at = next.getAndIncrement(); at < pieces; at = next.getAndIncrement()) {
            piece.accept(at);
          }
        };
    try {
      CompletableFuture.allOf(
              Stream.generate(() -> CompletableFuture.runAsync(client, pool))
                  .limit(threads)
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } finally {
      pool.shutdownNow();
    }
  }
}
