package dev.belfry.kit.lifecycle;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BulkTurnsTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private final AtomicInteger begun = new AtomicInteger();

  @AfterEach
  void end() {
    release.complete(null);
    threads.shutdown();
  }

  @Test
  void workBeyondTheTurnsWaitsForOne() {
    begin(new BulkTurns(2, Duration.ofHours(1)), 3);

    await().during(Duration.ofMillis(200)).until(() -> begun.get() == 2);
    release.complete(null);
    await().until(() -> begun.get() == 3);
  }

  @Test
  void workThatHangsDoesNotHoldUpTheRest() {
    begin(new BulkTurns(1, Duration.ofMillis(20)), 3);

    await().until(() -> begun.get() == 3);
  }

  @Test
  void workThatFailsGivesItsTurnBack() {
    BulkTurns turns = new BulkTurns(1, Duration.ofHours(1));
    assertThatThrownBy(
            () ->
                turns.take(
                    () -> {
                      throw new IllegalStateException("a bug");
                    }))
        .hasMessage("a bug");

    begin(turns, 1);

    await().until(() -> begun.get() == 1);
  }

  private void begin(BulkTurns turns, int pieces) {
    for (int piece = 0; piece < pieces; piece++) {
      threads.execute(
          () ->
              turns.take(
                  () -> {
                    begun.incrementAndGet();
                    release.join();
                  }));
    }
  }
}
