package dev.belfry.dispatch.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InFlightSlotsTest {
  private static final int ALL = 200;

  private final InFlightSlots slots = new InFlightSlots();

  @Test
  void oneUserTakesAFifthAndTenLeaveRoom() {
    assertThat(fill("mallory", Transport.SOLE_ORIGIN, 500)).hasSize(40);
    IntStream.range(1, 10).forEach(user -> fill("friend-" + user, Transport.SOLE_ORIGIN, 500));

    assertThat(fill("sam", Transport.SOLE_ORIGIN, 3)).hasSize(3);
  }

  @Test
  void oneOriginTakesThreeQuartersUntilItsRequestsEnd() {
    List<Job> held =
        IntStream.range(0, 500)
            .mapToObj(n -> fill("u" + n, "slow", 1))
            .flatMap(List::stream)
            .toList();

    assertThat(held).hasSize(150);
    assertThat(fill("sam", "quick", 1)).hasSize(1);
    held.forEach(slots::release);
    assertThat(fill("sam", "slow", 1)).hasSize(1);
  }

  @Test
  void manyUsersOfOneProviderFillEverySlot() {
    IntStream.range(0, 500).forEach(user -> fill("u" + user, Transport.SOLE_ORIGIN, 3));

    assertThat(slots.taken()).isEqualTo(ALL);
  }

  private List<Job> fill(String user, String origin, int count) {
    List<Job> admitted = new ArrayList<>();
    for (Job job : Jobs.of(user, count, false)) {
      job.origin = origin;
      if (slots.offers(job, ALL)) {
        slots.take(job);
        admitted.add(job);
      }
    }
    return admitted;
  }
}
