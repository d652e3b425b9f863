package dev.belfry.simulator.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JournalTest {
  @Test
  void theOldestMakeRoom() {
    var journal = new Journal(3);
    Stream.of("a", "b", "a", "b").forEach(token -> add(journal, token, ""));

    assertThat(journal.received("a")).extracting(Received::sequence).containsExactly(3L);
    assertThat(journal.since(2, 1)).extracting(Received::sequence).containsExactly(3L);
  }

  @Test
  void largeBodiesMakeRoomSooner() {
    var journal = new Journal(1000);
    String body = "x".repeat(1 << 20);
    IntStream.range(0, 100).forEach(unused -> add(journal, "a", body));

    assertThat(journal.received("a")).hasSize(31);
  }

  @Test
  void withNoCapacityOnlyListenersHear() {
    var journal = new Journal(0);
    List<Received> heard = new ArrayList<>();
    try (Journal.Listening listening = journal.listen(heard::add)) {
      add(journal, "a", "");
    }
    add(journal, "b", "");

    assertThat(heard).extracting(Received::token).containsExactly("a");
    assertThat(journal.since(0, 10)).isEmpty();
  }

  @Test
  void aFailedWaitShowsTheRefusals() {
    var journal = new Journal(10);
    add(journal, "a", "");

    assertThatThrownBy(() -> journal.await("a", Received::accepted, 1, Duration.ZERO))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("BadTopic");
  }

  private static void add(Journal journal, String token, String body) {
    journal.add(
        sequence ->
            new Received(
                sequence,
                Instant.EPOCH,
                "apns",
                "demo",
                null,
                token,
                "/",
                Map.of(),
                body,
                400,
                "BadTopic",
                null,
                false));
  }
}
