package dev.belfry.kit.guard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LookupTurnsTest {
  @Test
  void silentNamesHoldFewThreadsAndOnlyTheirAskerWaits() {
    LookupTurns turns = new LookupTurns();
    AtomicInteger started = new AtomicInteger();
    CompletableFuture<String> silent = new CompletableFuture<>();
    List<CompletableFuture<String>> slow =
        IntStream.range(0, 100)
            .mapToObj(
                n ->
                    turns.inTurn(
                        "ann",
                        "host-" + n,
                        () -> {
                          started.incrementAndGet();
                          return silent;
                        }))
            .toList();

    assertThat(
            turns.inTurn("bob", "host-0", () -> CompletableFuture.completedFuture("found")).join())
        .isEqualTo("found");
    assertThat(started).hasValue(LookupTurns.AT_ONCE);
    silent.complete("late");
    assertThat(slow).allMatch(each -> each.join().equals("late"));
  }
}
