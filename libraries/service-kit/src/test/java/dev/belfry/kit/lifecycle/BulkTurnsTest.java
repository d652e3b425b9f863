package dev.belfry.kit.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Notification;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BulkTurnsTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicLong nanos = new AtomicLong();

  @AfterEach
  void end() {
    release.complete(null);
    threads.shutdown();
  }

  @Test
  void workBeyondTheTurnsWaitsForOne() {
    begin(besideChat(2, Duration.ofHours(1)), 3);

    await().during(Duration.ofMillis(200)).until(() -> begun.get() == 2);
    release.complete(null);
    await().until(() -> begun.get() == 3);
  }

  @Test
  void workThatHangsDoesNotHoldUpTheRest() {
    begin(besideChat(1, Duration.ofMillis(20)), 3);

    await().until(() -> begun.get() == 3);
  }

  @Test
  void workThatFailsGivesItsTurnBack() {
    BulkTurns turns = besideChat(1, Duration.ofHours(1));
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

  @Test
  void aCampaignThatIsAloneWaitsForNoTurn() {
    BulkTurns turns = new BulkTurns(1, Duration.ofHours(1), nanos::get);
    turns.run(true, () -> List.of(request("shop", Lane.BULK)));

    begin(turns, 3);

    await().until(() -> begun.get() == 3);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "its own chat,                 shop, EXPRESS, 999,   true",
    "the start of its own flood,   shop, EXPRESS, 1000,  false",
    "more of the campaign,         shop, BULK,    0,     false",
    "another app's rare message,   bank, EXPRESS, 59999, true",
    "another app's campaign,       bank, BULK,    59999, true",
    "another app that has stopped, bank, EXPRESS, 60000, false"
  })
  void aCampaignSharesTheProcessForAWhileAfterOtherWork(
      String name, String app, Lane lane, long millisAgo, boolean shared) {
    BulkTurns turns = new BulkTurns(1, Duration.ofHours(1), nanos::get);
    turns.run(true, () -> List.of(request("shop", Lane.BULK)));
    turns.run(lane == Lane.BULK, () -> List.of(request(app, lane)));

    nanos.addAndGet(Duration.ofMillis(millisAgo).toNanos());

    assertThat(turns.shared()).isEqualTo(shared);
  }

  private BulkTurns besideChat(int atOnce, Duration patience) {
    BulkTurns turns = new BulkTurns(atOnce, patience, nanos::get);
    turns.run(false, () -> List.of(request("shop", Lane.EXPRESS)));
    return turns;
  }

  private static Request request(String app, Lane lane) {
    Notification content = Notification.builder().body("Hi").build();
    return new Request(
        new Message(app, "id", content, lane, Instant.EPOCH, Instant.EPOCH, null, null),
        Audience.of("sam"),
        null);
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
