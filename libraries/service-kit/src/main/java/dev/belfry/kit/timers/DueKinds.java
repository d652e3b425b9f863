package dev.belfry.kit.timers;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The kinds of one service's timers that have one due. The workers of all kinds look at the same
 * moments, and share one query, since nearly every look finds nothing. Thread-safe.
 */
final class DueKinds {
  private static final Duration SHARED_FOR = Duration.ofMillis(50);

  private final Timers timers;
  private final Database database;
  private final Clock clock;
  private final Set<String> kinds = new HashSet<>();
  private CompletableFuture<List<String>> look = CompletableFuture.completedFuture(List.of());
  private long lookedAt;

  DueKinds(Service service, Database database, Clock clock) {
    this.timers = new Timers(service);
    this.database = database;
    this.clock = clock;
  }

  boolean contains(String kind) {
    CompletableFuture<List<String>> shared;
    List<String> toAsk = List.of();
    synchronized (this) {
      if (kinds.add(kind) || System.nanoTime() - lookedAt > SHARED_FOR.toNanos()) {
        lookedAt = System.nanoTime();
        look = new CompletableFuture<>();
        toAsk = List.copyOf(kinds);
      }
      shared = look;
    }
    if (!toAsk.isEmpty()) {
      ask(toAsk, shared);
    }
    return shared.join().contains(kind);
  }

  private void ask(List<String> among, CompletableFuture<List<String>> answer) {
    try {
      answer.complete(database.call(sql -> timers.dueKinds(sql, among, clock.instant())));
    } catch (RuntimeException | Error e) {
      answer.completeExceptionally(e);
      throw e;
    }
  }
}
