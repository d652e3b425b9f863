package dev.belfry.dispatch.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.pipeline.Attempt;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.dispatch.retries.Examples;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LaneQueueTest {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final LaneQueue queue = new LaneQueue(false, 0);

  @Test
  void whatHasWaitedOnDiskGoesFirst() {
    List<Job> returned = jobs(2, true);
    queue.add(jobs(3, false), 0);
    queue.add(returned, 1);

    assertThat(queue.take(2)).isEqualTo(returned);
    assertThat(queue.take(10)).hasSize(3);
  }

  @Test
  void onceItHasOverflowedNewJobsGetOnlyAMoment() {
    queue.add(jobs(3, false), 0);
    assertThat(queue.takeOverdue(UNLIMITED, millis(4000))).isEmpty();
    assertThat(queue.takeOverdue(UNLIMITED, millis(4001))).hasSize(3);

    List<Job> fresh = jobs(2, false);
    queue.add(fresh, millis(5000));
    queue.add(jobs(1, true), millis(5000));
    assertThat(queue.takeOverdue(UNLIMITED, millis(5251))).isEqualTo(fresh);

    queue.take(1);
    queue.add(jobs(2, false), millis(11_000));
    assertThat(queue.takeOverdue(UNLIMITED, millis(12_000))).isEmpty();
  }

  @Test
  void moreThanTheRateLimitCouldSendInTimeOverflowsEarly() {
    queue.add(jobs(41, false), 0);

    assertThat(queue.takeOverdue(11, millis(251))).isEmpty();
    assertThat(queue.takeOverdue(10, millis(251))).hasSize(41);
  }

  @Test
  void itAsksTheBacklogForTwiceWhatItSentAndForNothingWhenWellFed() {
    assertThat(queue.wanted(0)).isEqualTo(5);

    queue.add(jobs(101, true), 0);
    queue.take(100);
    assertThat(queue.wanted(millis(250))).isEqualTo(200);
    assertThat(queue.wanted(millis(501))).isZero();
  }

  private static List<Job> jobs(int count, boolean returned) {
    Delivery delivery = Examples.delivery(null, new Attempt(0, null, 0, returned), false);
    return Stream.generate(() -> new Job(delivery, null)).limit(count).toList();
  }

  private static long millis(long count) {
    return Duration.ofMillis(count).toNanos();
  }
}
