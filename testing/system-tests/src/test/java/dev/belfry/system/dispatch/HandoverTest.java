package dev.belfry.system.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dispatchers come and go in the middle of a campaign. */
@ReplicaTest
class HandoverTest {
  private static final int MAX_IN_FLIGHT = 40;

  private final Sender sender;
  private final Replica first;
  private final Replica second;

  HandoverTest(Fleet fleet) {
    this.sender = Sender.of(fleet, "dispatch-replicas", Provider.APNS);
    this.first = fleet.replica(Service.DISPATCH, 0);
    this.second = fleet.replica(Service.DISPATCH, 1);
  }

  @Test
  void joiningAndStoppingCleanlyLosesAndDoublesNothing() {
    second.stop();
    Phone slow = sender.phone();
    sender.requestsFor(slow).next(Fault.delay(Duration.ofSeconds(5)));
    List<String> tokens = sender.tokens(2000);
    try (Rule delay = sender.allRequests().always(Fault.delay(Duration.ofMillis(200)))) {
      second.start();
      String id = sender.sendToTokens(tokens);
      String last = sender.send(slow);
      Waiting.patiently().until(() -> delay.hits() > 0);
      second.awaitReady();
      Api.of(first.managementUrl()).get("/q/health").expect(200);

      first.stop();

      Api.of(second.managementUrl()).get("/q/health").expect(200);
      sender.app().awaitCount(id, Status.ACCEPTED, 2000);
      sender.app().awaitCount(last, Status.ACCEPTED, 1);
    }
    assertThat(sender.pushesEach(tokens)).containsOnly(1);
    assertThat(slow.pushes()).hasSize(1);
    assertThat(sender.belfry().metric("belfry_repeats_skipped_total"))
        .as("repeats that only Redis caught")
        .isZero();
  }

  @Test
  void afterAKillOnlyTheSendsInFlightRepeatWithTheSameId() {
    List<String> tokens = sender.tokens(1000);
    try (Rule delay = sender.allRequests().always(Fault.delay(Duration.ofMillis(200)))) {
      String id = sender.sendToTokens(tokens);
      Waiting.patiently().until(() -> delay.hits() > 300);

      first.kill();

      sender.app().awaitCount(id, Status.ACCEPTED, 1000);
    }
    List<Integer> pushes = sender.pushesEach(tokens);
    assertThat(pushes).isSubsetOf(1, 2);
    assertThat(Collections.frequency(pushes, 2)).isLessThanOrEqualTo(MAX_IN_FLIGHT);
    Journal journal = sender.belfry().simulator().journal();
    assertThat(tokens)
        .allSatisfy(
            token ->
                assertThat(
                        journal.accepted(token).stream()
                            .map(push -> push.header("apns-id"))
                            .distinct())
                    .hasSize(1));
  }
}
