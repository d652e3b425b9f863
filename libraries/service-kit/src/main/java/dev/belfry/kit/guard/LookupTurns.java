package dev.belfry.kit.guard;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;

/**
 * Lets each asker have only a few look-ups of names under way. One cannot be interrupted, so a
 * silent name server would otherwise let one asker hold every thread. Thread-safe.
 */
final class LookupTurns {
  static final int AT_ONCE = 4;

  private record Queue(String asker, int number) {}

  private final Map<Queue, CompletableFuture<Void>> last = new ConcurrentHashMap<>();

  /**
   * Starts the look-up in its turn, unless the result has been completed by then, as by a timeout.
   */
  <T> CompletableFuture<T> inTurn(
      String asker, String host, Supplier<CompletableFuture<T>> lookUp) {
    Queue queue = new Queue(asker, Math.floorMod(host.hashCode(), AT_ONCE));
    CompletableFuture<T> result = new CompletableFuture<>();
    CompletableFuture<Void> ended = new CompletableFuture<>();
    CompletableFuture<Void> before =
        requireNonNullElse(last.put(queue, ended), CompletableFuture.completedFuture(null));
    var unused =
        before
            .thenCompose(turn -> result.isDone() ? result : lookUp.get())
            // On another thread, since a long queue that has given up would end in one deep call.
            .whenCompleteAsync(
                (found, failure) -> {
                  last.remove(queue, ended);
                  if (failure == null) {
                    result.complete(found);
                  } else {
                    result.completeExceptionally(failure);
                  }
                  ended.complete(null);
                },
                ForkJoinPool.commonPool());
    return result;
  }
}
