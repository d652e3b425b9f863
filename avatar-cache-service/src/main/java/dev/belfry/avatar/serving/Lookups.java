package dev.belfry.avatar.serving;

import dev.belfry.avatar.links.Directory;
import dev.belfry.avatar.links.Source;
import dev.belfry.kit.failures.Outage;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;

/** Asks the directory without blocking, and never takes more than two of the pool's connections. */
@Singleton
public final class Lookups {
  private static final int MOST_QUEUED = 1000;
  private static final int MOST_AWAITED = 200;
  private static final long FIRST_PAUSE_MILLIS = 50;

  private final Vertx vertx;
  private final Directory directory;
  private final Clock clock;
  private final WorkerExecutor threads;
  private final Semaphore queue = new Semaphore(MOST_QUEUED);
  private final Semaphore awaited = new Semaphore(MOST_AWAITED);

  public Lookups(Vertx vertx, Directory directory, Clock clock) {
    this.vertx = vertx;
    this.directory = directory;
    this.clock = clock;
    this.threads = vertx.createSharedWorkerExecutor("belfry-avatar-links", 2);
  }

  Future<Optional<Source>> find(String link) {
    return call(() -> directory.find(link));
  }

  /** Tries for a while, since a push can reach its phone before its link reaches this service. */
  Future<Optional<Source>> await(String link, Duration patience) {
    return awaited.tryAcquire()
        ? retry(link, FIRST_PAUSE_MILLIS, patience.toMillis()).andThen(ended -> awaited.release())
        : find(link);
  }

  Future<Boolean> renew(String link) {
    return call(() -> directory.renew(link, clock.instant()));
  }

  private Future<Optional<Source>> retry(String link, long pause, long left) {
    return find(link)
        .compose(
            found ->
                found.isPresent() || left <= 0
                    ? Future.succeededFuture(found)
                    : vertx
                        .timer(Math.min(pause, left))
                        .compose(over -> retry(link, 2 * pause, left - pause)));
  }

  private <T> Future<T> call(Callable<T> query) {
    return queue.tryAcquire()
        ? threads.executeBlocking(query, false).andThen(ended -> queue.release())
        : Future.failedFuture(new Outage("Too many links are being looked up", null));
  }
}
