package dev.belfry.dispatch.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LaneQueueTest {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final StageLoad stage = new StageLoad(true);
  private final LaneQueue queue = new LaneQueue(Lane.EXPRESS, stage, 0);

  @Test
  void whatHasWaitedOnDiskGoesFirst() {
    List<Job> returned = jobs(2, true);
    add(jobs(3, false), 0);
    add(returned, 1);

    assertThat(take(2)).isEqualTo(returned);
    assertThat(take(10)).hasSize(3);
  }

  @Test
  void onceItHasOverflowedNewJobsGetOnlyAMoment() {
    add(jobs(3, false), 0);
    assertThat(queue.takeOverdue(UNLIMITED, millis(4000))).isEmpty();
    assertThat(queue.takeOverdue(UNLIMITED, millis(4001))).hasSize(3);

    List<Job> fresh = jobs(2, false);
    add(fresh, millis(5000));
    add(jobs(1, true), millis(5000));
    assertThat(queue.takeOverdue(UNLIMITED, millis(5251))).isEqualTo(fresh);

    take(1);
    add(jobs(2, false), millis(11_000));
    assertThat(queue.takeOverdue(UNLIMITED, millis(12_000))).isEmpty();
  }

  @Test
  void moreThanTheRateLimitCouldSendInTimeOverflowsEarly() {
    add(jobs(41, false), 0);

    assertThat(queue.takeOverdue(11, millis(251))).isEmpty();
    assertThat(queue.takeOverdue(10, millis(251))).hasSize(41);
  }

  @Test
  void itAsksTheBacklogForTwiceWhatItSentAndForNothingWhenWellFed() {
    assertThat(queue.wanted(0)).isEqualTo(5);

    add(jobs(101, true), 0);
    take(100);
    assertThat(queue.wanted(millis(250))).isEqualTo(200);
    assertThat(queue.wanted(millis(501))).isZero();
  }

  @Test
  void usersTakeTurnsAndOneWhoCannotGoIsPassedOver() {
    add(Jobs.of("flood", 500, true), 0);
    add(Jobs.of("stuck", 500, false), 0);
    add(Jobs.of("sam", 1, false), 0);

    assertThat(queue.take(10, job -> !job.owner.equals("stuck"), 0))
        .filteredOn(job -> !job.owner.equals("flood"))
        .extracting(job -> job.owner)
        .containsExactly("sam");
    assertThat(take(2000)).hasSize(991);
  }

  @Test
  void aSlowSenderKeepsItsJobsUntilAnotherAppUsesTheStage() {
    queue.offer(jobs(3000, false), true, 0);
    assertThat(queue.takeOverdue(UNLIMITED, millis(1000))).isEmpty();

    anotherAppSends();
    assertThat(queue.takeOverdue(UNLIMITED, millis(1001))).hasSize(3000);
  }

  @Test
  void aSenderThatLagsGivesWayWhileTheStageIsCrowded() {
    anotherAppSends();
    List<Job> flood = jobs(3000, false);
    queue.offer(flood, true, 0);
    assertThat(queue.takeOverdue(UNLIMITED, millis(100))).isEmpty();
    assertThat(queue.takeOverdue(UNLIMITED, millis(101))).hasSize(3000);

    queue.offer(jobs(10, false), true, millis(102));
    assertThat(queue.takeOverdue(UNLIMITED, millis(103))).hasSize(10);
  }

  @Test
  void aBatchCountsWholeUntilItsLastJobIsSafe() {
    anotherAppSends();
    List<Job> quick = jobs(3000, false);
    List<Job> stalled = jobs(1, false);
    stage.add(quick);
    stage.add(stalled);

    quick.forEach(Job::end);
    assertThat(stage.crowded()).isTrue();
    stalled.forEach(Job::end);
    assertThat(stage.crowded()).isFalse();
  }

  @Test
  void aSenderThatKeepsUpOrIsAloneMayFillTheStage() {
    anotherAppSends();
    queue.offer(jobs(5000, false), true, 0);
    for (long now = 0; now < millis(2000); now += millis(50)) {
      queue.take(100, job -> true, now);
      assertThat(queue.takeOverdue(UNLIMITED, now)).isEmpty();
    }

    LaneQueue alone = new LaneQueue(Lane.EXPRESS, new StageLoad(false), 0);
    alone.offer(jobs(5000, false), true, 0);
    assertThat(alone.takeOverdue(UNLIMITED, millis(11_000))).isEmpty();
  }

  private void add(List<Job> jobs, long now) {
    jobs.forEach(job -> queue.add(job, now));
  }

  private void anotherAppSends() {
    Delivery any = jobs(1, false).get(0).delivery;
    Message message =
        new Message(
            "other",
            "id",
            any.message().content(),
            Lane.EXPRESS,
            any.began(),
            any.began(),
            null,
            null);
    Job job =
        new Job(
            new Delivery(message, "ann", any.device(), any.presentation(), any.attempt(), false),
            null);
    stage.add(List.of(job));
    job.end();
  }

  private List<Job> take(int most) {
    return queue.take(most, job -> true, 0);
  }

  private static List<Job> jobs(int count, boolean returned) {
    return Jobs.of("sam", count, returned);
  }

  private static long millis(long count) {
    return Duration.ofMillis(count).toNanos();
  }
}
