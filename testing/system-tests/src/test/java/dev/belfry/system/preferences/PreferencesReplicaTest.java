package dev.belfry.system.preferences;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@ReplicaTest
class PreferencesReplicaTest {
  private static final String EITHER_LANE = "{'category': '%s', 'urgency': '%s'}";

  private final Fleet fleet;
  private final User user;

  PreferencesReplicaTest(Fleet fleet) {
    this.fleet = fleet;
    this.user = User.of(fleet);
  }

  @Test
  void patchesThatMeetOnTwoReplicasAllStandAndApplyAtOnce() {
    User.inParallel(
        20,
        each ->
            replica(each)
                .patch(user.path(), "{'categories': {'c%d': {'enabled': false}}}".formatted(each))
                .expect(200));
    assertThat(user.app().get(user.path()).expect(200).path("categories")).hasSize(20);

    for (int each = 0; each < 2; each++) {
      replica(each).patch(user.path(), "{'categories': {'c0': {'enabled': true}}}").expect(200);
      user.send("{'category': 'c0'}", Status.ACCEPTED);
      replica(each).put(user.path() + "/mutes/thread/" + each).expect(200);
      assertThat(user.whyNot("{'thread': '%d'}".formatted(each))).isEqualTo("muted thread");
      replica(each).patch(user.path(), "{'categories': {'c0': {'enabled': false}}}").expect(200);
      assertThat(user.whyNot("{'category': 'c0'}")).startsWith("opted-out");
    }
  }

  @Test
  void tenParallelEventsMakeOneDigestThatCountsTen() {
    awaitEnds(User.inParallel(10, each -> user.send(inEitherLane("follow", each))));

    user.skipTo("digest");

    assertThat(user.phone().awaitPushes(2).get(1).json().at("/aps/alert/title").asText())
        .isEqualTo("10 followers");
    assertThat(user.bodiesSoFar()).containsExactly("Hi", "Someone and 9 others follow you");
  }

  @Test
  void aCapAdmitsExactlyItsLimit() {
    awaitEnds(User.inParallel(10, each -> user.send(inEitherLane("offer", each))));
    assertThat(user.bodiesSoFar()).hasSize(2);
  }

  @Test
  void eachHoldAndEscalationIsFiredByOneReplica() {
    Phone sms = user.app().register(user.id(), Provider.SMS);
    user.goQuiet("hold");
    List<String> ids =
        User.inParallel(
            10,
            each ->
                user.send(
                    "{'route': {'mode': 'first', 'channels': ['push', 'sms'], 'escalateAfter': 1}}",
                    Status.HELD));

    user.endQuiet();

    ids.forEach(id -> user.app().awaitCount(id, Status.ACCEPTED, 2));
    assertThat(user.bodiesSoFar()).hasSize(10);
    assertThat(sms.pushes()).hasSize(10);
    // Dispatch would skip a repeat, so count what it was handed too.
    assertThat(fleet.kafka().records(InnerTopics.deliveries(Provider.SMS, Lane.EXPRESS)))
        .filteredOn(record -> new String(record.value(), UTF_8).contains(sms.id()))
        .hasSize(10);
  }

  @Test
  void badgesStayExactWhenAReplicaIsKilledMidway() {
    int each = 60;
    List<User> users = Stream.generate(() -> User.of(fleet)).limit(8).toList();
    for (User one : users) {
      user.app()
          .post(
              "/v1/notifications",
              IntStream.range(0, each)
                  .mapToObj(n -> one.notification(inEitherLane("like", n)))
                  .toList())
          .expect(202);
      if (one.equals(users.get(users.size() / 2))) {
        one.phone().awaitPush();
        fleet.replica(Service.PREFERENCE, 0).kill();
      }
    }

    List<Integer> oneByOne = IntStream.rangeClosed(1, each).boxed().toList();
    for (User one : users) {
      Waiting.patiently()
          .untilAsserted(
              () ->
                  assertThat(one.phone().pushes())
                      .extracting(User::badge)
                      .hasSameElementsAs(oneByOne));
      assertThat(one.badge()).isEqualTo(each);
    }
  }

  /** The two lanes have consumers of their own, so one user's events are decided side by side. */
  private static String inEitherLane(String category, int number) {
    return EITHER_LANE.formatted(category, number % 2 == 0 ? "low" : "normal");
  }

  private Api replica(int number) {
    return user.app().at(fleet.replica(Service.PREFERENCE, number % 2));
  }

  private void awaitEnds(List<String> ids) {
    ids.forEach(id -> Waiting.patiently().until(() -> !user.app().events(id).isEmpty()));
  }
}
