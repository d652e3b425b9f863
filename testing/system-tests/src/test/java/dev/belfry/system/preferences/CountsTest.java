package dev.belfry.system.preferences;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.journal.Received;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class CountsTest {
  private static final String LIKE = "{'category': 'like'}";

  private final User user;
  private final AppClient app;

  CountsTest(Belfry belfry) {
    user = User.of(belfry);
    app = user.app();
  }

  @Test
  void theBadgeIsExactWhenBothLanesCountAtOnce() {
    User.inParallel(
        40,
        each ->
            user.send(
                "{'category': 'like', 'urgency': '%s'}"
                    .formatted(each % 2 == 0 ? "low" : "normal")));

    assertThat(user.phone().awaitPushes(40))
        .extracting(User::badge)
        .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(1, 40).boxed().toList());
    assertThat(user.badge()).isEqualTo(40);
  }

  @Test
  void settingTheBadgeUpdatesTheOtherDevices() {
    Phone tablet = app.register(user.id(), Provider.APNS);
    app.awaitCount(user.send(LIKE), Status.ACCEPTED, 2);

    app.asUser(user.id())
        .put(user.path() + "/badge", Map.of("count", 0, "deviceId", user.phone().id()))
        .expect(200);

    assertThat(tablet.awaitPushes(2).get(1).json().path("aps"))
        .isEqualTo(Documents.json("{'badge': 0}"));
    user.send(LIKE);
    assertThat(user.phone().awaitPushes(2)).extracting(User::badge).containsExactly(1, 1);
  }

  @Test
  void theAppsCapAndTheUsersOwnBothApply() {
    user.choose("{'categories': {'like': {'cap': {'limit': 1, 'perSeconds': 600}}}}");
    user.send("{'category': 'offer'}");
    user.send("{'category': 'offer'}");
    user.send(LIKE);

    assertThat(user.whyNot("{'category': 'offer'}")).isEqualTo("frequency-cap 2 per 3600 s");
    assertThat(user.whyNot(LIKE)).isEqualTo("frequency-cap 1 per 600 s");
    user.phone().awaitPushes(3);
    assertThat(user.bodiesSoFar()).hasSize(3);
  }

  @Test
  void aDigestGoesByItselfWhenItsWindowCloses() {
    app.post(
            "/v1/notifications",
            Collections.nCopies(4, user.notification("{'category': 'repost'}")))
        .expect(202);
    assertThat(user.phone().awaitPushes(2))
        .extracting(User::body)
        .containsExactly("Hi", "4 reposts");
  }

  @Test
  void aDigestLeavesOutWhatWasCancelledAndHasAHistory() {
    follow("Ann", Status.ACCEPTED);
    String gathered = follow("Bob", Status.SUPPRESSED);
    follow("Sam", Status.SUPPRESSED);
    user.cancel(follow("Eve", Status.SUPPRESSED));

    user.skipTo("digest");

    Received digest = user.phone().awaitPushes(2).get(1);
    assertThat(User.body(digest)).isEqualTo("Sam and 2 others follow you");
    app.awaitOutcome(
        app.awaitOutcome(gathered, Status.SUPPRESSED).path("detail").asText(), Status.ACCEPTED);
    follow("Kim", Status.ACCEPTED);
  }

  @Test
  void aReplayOfTheStagesInputCountsNothingTwice(Belfry belfry) {
    Stream.of("like", "like", "offer", "follow", "follow", "follow")
        .forEach(category -> user.send("{'category': '%s'}".formatted(category)));

    user.bodiesSoFar();
    user.goQuiet("hold");
    user.send("{'body': 'Old', 'collapseKey': 'score'}", Status.HELD);
    user.send("{'body': 'New', 'collapseKey': 'score'}", Status.HELD);

    replayRecipients(belfry);
    user.bodiesSoFar();
    user.endQuiet();
    Waiting.patiently().until(() -> user.rowsIn("timers") == 1);
    replayRecipients(belfry);

    user.send("{'category': 'offer', 'body': 'The second offer'}", Status.ACCEPTED);
    user.skipTo("digest");
    user.phone().awaitPushes(9);
    assertThat(user.badge()).isEqualTo(5);
    assertThat(user.bodiesSoFar())
        .containsExactlyInAnyOrder(
            "Hi", "Hi", "Hi", "Hi", "New", "The second offer", "Someone and 2 others follow you");
  }

  /** Hands the stage the user's records again, as a crash before the offsets' commit would. */
  private void replayRecipients(Belfry belfry) {
    String topic = InnerTopics.recipients(Lane.EXPRESS);
    byte[] key = (app.name() + "/" + user.id()).getBytes(UTF_8);
    List<ConsumerRecord<byte[], byte[]>> own =
        belfry.kafka().records(topic).stream()
            .filter(record -> Arrays.equals(record.key(), key))
            .toList();
    assertThat(own).isNotEmpty();
    own.forEach(record -> belfry.kafka().publish(new ProducerRecord<>(topic, key, record.value())));
  }

  private String follow(String name, Status status) {
    return user.send("{'category': 'follow', 'sender': {'name': '%s'}}".formatted(name), status);
  }
}
