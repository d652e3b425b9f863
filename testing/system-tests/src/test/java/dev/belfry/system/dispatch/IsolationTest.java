package dev.belfry.system.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A credential's trouble and limits hold back nothing else, and its backlog waits on disk. */
@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class IsolationTest {
  private final Belfry belfry;

  IsolationTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @Test
  void whileFcmIsDownOthersFlowAndFcmFollowsOnRecovery() {
    Sender fcm = Sender.of(belfry, "dispatch-outage", Provider.FCM);
    Sender apns = Sender.of(belfry, "dispatch-outage", Provider.APNS);
    Sender otherApp = Sender.of(belfry, "dispatch", Provider.FCM);
    List<String> tokens = fcm.tokens(300);
    String id;
    try (Rule outage = fcm.allRequests().always(Fault.status(503, "UNAVAILABLE"))) {
      id = fcm.sendToTokens(tokens);
      fcm.awaitState("unavailable");
      Waiting.patiently().until(() -> fcm.credential().path("backlog").asInt() > 250);

      apns.app().awaitCount(apns.sendToTokens(apns.tokens(150)), Status.ACCEPTED, 150);
      otherApp.app().awaitCount(otherApp.sendToTokens(otherApp.tokens(150)), Status.ACCEPTED, 150);
      assertThat(outage.hits()).as("requests while it was down").isLessThan(330);
    }

    fcm.app().awaitCount(id, Status.ACCEPTED, 300);
    assertThat(fcm.pushesEach(tokens)).containsOnly(1);
    fcm.awaitState("ok");
  }

  @Test
  void aRateLimitedCampaignWaitsOnDiskAndLetsChatAndOtherAppsPass() {
    Sender limited = Sender.of(belfry, "dispatch-limited", Provider.APNS);
    Sender otherApp = Sender.of(belfry, "dispatch", Provider.APNS);
    Phone phone = limited.phone();
    List<String> tokens = limited.tokens(2000);

    String campaign = limited.sendToTokens(tokens);
    assertThat(limited.app().awaitOutcome(campaign, Status.RETRYING).path("reason").asText())
        .isEqualTo("backlog");

    limited.app().awaitOutcome(limited.send(phone), Status.ACCEPTED);
    otherApp.app().awaitCount(otherApp.sendToTokens(otherApp.tokens(150)), Status.ACCEPTED, 150);
    Waiting.patiently()
        .until(() -> limited.pushesEach(tokens).stream().filter(n -> n > 0).count() > 50);
    assertThat(limited.pushesEach(tokens)).containsOnly(0, 1);

    limited.app().delete("/v1/notifications/" + campaign).expect(202);
    Waiting.patiently()
        .untilAsserted(
            () -> {
              JsonNode counts = limited.app().history(campaign).path("counts");
              assertThat(counts.path("cancelled").asInt()).isPositive();
              assertThat(counts.path("cancelled").asInt() + counts.path("accepted").asInt())
                  .isEqualTo(2000);
            });
  }

  @Test
  void theBoundInFlightIsKeptAndBulkLeavesRoomForExpress() {
    Sender sender = Sender.of(belfry, "dispatch-bounded", Provider.APNS);
    Phone phone = sender.phone();
    sender.requestsFor(phone).next(Fault.pass());
    String campaign;
    try (Rule slow = sender.allRequests().always(Fault.delay(Duration.ofSeconds(5)))) {
      campaign = sender.sendToTokens(sender.tokens(101));
      Waiting.patiently().until(() -> slow.hits() >= 7);

      sender.send(phone);
      phone.awaitPush();
    }

    sender.app().awaitCount(campaign, Status.ACCEPTED, 101);
    assertThat(sender.simulated().counts("dispatch-bounded").peakInFlight()).isBetween(7, 8);
  }
}
