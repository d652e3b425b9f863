package dev.belfry.dispatch.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Address;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.withdrawal.Cancellations;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobsInHandTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  @Test
  void aQueuedJobEndsOnceALaterOneWithItsKeyHasGone() {
    JobsInHand inHand = new JobsInHand();
    List<Job> jobs =
        Stream.of("first", "second", "third")
            .map(id -> new Job(delivery(id, NOON, Attempt.FIRST), null))
            .toList();
    jobs.forEach(inHand::noteCollapseKey);
    assertThat(jobs).allMatch(job -> job.endUnsent(NOON) == null);

    jobs.get(2).started = true;

    assertThat(jobs.get(0).endUnsent(NOON).outcome())
        .extracting(Outcome::reason, Outcome::detail)
        .containsExactly("collapsed", "third");
    assertThat(jobs.get(2).endUnsent(NOON)).isNull();
  }

  @Test
  void onlyJobsThatLingerAreLookedUpAndTheCancelledAmongThemEnd() {
    JobsInHand inHand = new JobsInHand();
    Job cancelled = claim(inHand, "cancelled");
    Job standing = claim(inHand, "standing");
    Job quick = claim(inHand, "quick");
    List<String> lookedUp = new ArrayList<>();
    Function<List<Delivery>, Withdrawn> lookUp =
        deliveries -> {
          deliveries.forEach(delivery -> lookedUp.add(delivery.notificationId()));
          return Cancellations.of("app", "cancelled", NOON);
        };

    inHand.markWithdrawn(lookUp, NOON);
    assertThat(lookedUp).isEmpty();

    quick.end();
    claim(inHand, "new");
    inHand.markWithdrawn(lookUp, NOON);

    assertThat(lookedUp).containsExactlyInAnyOrder("cancelled", "standing");
    assertThat(cancelled.endUnsent(NOON).outcome().status()).isEqualTo(Status.CANCELLED);
    assertThat(standing.endUnsent(NOON)).isNull();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "an older one is replaced,                other, -1, 0, true",
    "a newer one is not,                      other,  1, 0, false",
    "its own retry is not,                    known,  0, 1, false",
    "the next of the same moment is not,      other,  0, 0, false",
    "the retry of one of the same moment is,  other,  0, 1, true"
  })
  void whatTheLatestReplaces(
      String name, String id, int millisLater, int failures, boolean replaced) {
    Delivery delivery = delivery(id, NOON.plusMillis(millisLater), new Attempt(failures, null, 0));
    assertThat(new CollapseKeys.Latest(NOON, "known").replaces(delivery)).isEqualTo(replaced);
  }

  private static Job claim(JobsInHand inHand, String id) {
    Job job = new Job(delivery(id, NOON, Attempt.FIRST), null);
    assertThat(inHand.claim(job)).isNull();
    return job;
  }

  private static Delivery delivery(String id, Instant at, Attempt attempt) {
    Message message =
        new Message(
            "app",
            id,
            Notification.builder().body("Hi").collapseKey("k").build(),
            Lane.EXPRESS,
            at,
            at,
            null,
            null);
    return new Delivery(
        message,
        "ann",
        Device.of("phone", Address.of(Provider.APNS, "ab")),
        new Presentation(null, null, null, false),
        attempt,
        false);
  }
}
