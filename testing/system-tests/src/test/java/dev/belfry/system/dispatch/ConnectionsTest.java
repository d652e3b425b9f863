package dev.belfry.system.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What providers do to connections costs no push. */
@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class ConnectionsTest {
  private final Belfry belfry;

  ConnectionsTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @ParameterizedTest
  @CsvSource({"dispatch-goaway, APNS", "dispatch-goaway, FCM", "dispatch-goaway-sdk, FCM"})
  void afterGoAwayANewConnectionCarriesTheRest(String app, Provider provider) {
    Sender sender = Sender.of(belfry, app, provider);
    List<String> tokens = sender.tokens(200);
    Rule goAway = sender.allRequests().goAwayAfter(50);

    String id = sender.sendToTokens(tokens);

    sender.app().awaitCount(id, Status.ACCEPTED, 200);
    assertThat(goAway.hits()).isOne();
    assertThat(sender.pushesEach(tokens)).doesNotContain(0);
    assertThat(sender.metric("belfry_retries_total")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"dispatch-hanging, APNS", "dispatch-hanging, FCM", "dispatch-hanging-sdk, FCM"})
  void anUnansweredRequestTimesOutAndIsRetriedWhileOthersFlow(String app, Provider provider) {
    Sender sender = Sender.of(belfry, app, provider);
    Phone stuck = sender.phone();
    Phone other = sender.phone();
    sender.requestsFor(stuck).next(Fault.hang());

    String id = sender.send(stuck);
    Received unanswered = belfry.simulator().journal().awaitReceived(stuck.token(), 1).get(0);
    sender.send(other);

    Received retried = stuck.awaitPush();
    assertThat(other.awaitPush().sequence()).isLessThan(retried.sequence());
    assertThat(retried.header("apns-id")).isEqualTo(unanswered.header("apns-id"));
    assertThat(sender.app().awaitOutcome(id, Status.RETRYING).path("detail").asText())
        .isEqualTo("timeout");
    sender.app().awaitCount(id, Status.ACCEPTED, 1);
  }

  @Test
  void aSlowAnswerStillCountsAndLeavesNoTimerBehind() {
    Sender sender = Sender.of(belfry, "dispatch-slow", Provider.APNS);
    Phone phone = sender.phone();
    sender.requestsFor(phone).next(Fault.delay(Duration.ofSeconds(12)));

    String id = sender.send(phone);

    Waiting.patiently().until(() -> sender.hasTimer(id));
    sender.app().awaitOutcome(id, Status.ACCEPTED);
    Waiting.patiently().until(() -> !sender.hasTimer(id));
    assertThat(belfry.kafka().outcomes(id)).hasSize(1);
    assertThat(sender.requests(phone)).hasSize(1);
  }

  @Test
  void aServerThatHangsUpFailsAllWhoWaitAtOnce() throws IOException {
    Sender sender = Sender.of(belfry, "dispatch-unreachable", Provider.APNS);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket server =
        new ServerSocket(belfry.port("dispatch-unreachable"), 50, loopback)) {
      new Thread(() -> hangUpUntilClosed(server)).start();

      String id = sender.sendToTokens(sender.tokens(60));

      assertThat(sender.app().awaitOutcomes(id, Status.RETRYING, 60))
          .extracting(event -> event.path("detail").asText())
          .doesNotContain("timeout");
      sender.awaitState("unavailable");
      sender.app().delete("/v1/notifications/" + id).expect(202);
      sender.app().awaitCount(id, Status.CANCELLED, 60);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dispatch-streams", "dispatch-streams-sdk"})
  void theServersStreamLimitIsKept(String app) {
    Sender sender = Sender.of(belfry, app, Provider.FCM);
    List<String> tokens = sender.tokens(1200);
    sender.allRequests().always(Fault.delay(Duration.ofMillis(50)));

    String id = sender.sendToTokens(tokens);

    sender.app().awaitCount(id, Status.ACCEPTED, 1200);
    assertThat(sender.pushesEach(tokens)).containsOnly(1);
    assertThat(sender.simulated().counts(app).peakStreams()).isBetween(2, 100);
    assertThat(sender.simulated().counts().refusedStreams()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"dispatch-expiring, APNS", "dispatch-expiring, FCM", "dispatch-expiring-sdk, FCM"})
  void anExpiredTokenIsRenewedOnceForAllInFlight(String app, Provider provider) {
    Sender sender = Sender.of(belfry, app, provider);
    sender.app().awaitOutcome(sender.send(sender.phone()), Status.ACCEPTED);
    if (provider == Provider.APNS) {
      belfry.simulator().apns().expireJwts(app);
    } else {
      belfry.simulator().fcm().expireAccessTokens(app);
    }
    List<String> tokens = sender.tokens(50);

    String id = sender.sendToTokens(tokens);

    sender.app().awaitCount(id, Status.ACCEPTED, 50);
    assertThat(sender.pushesEach(tokens)).containsOnly(1);
    assertThat(sender.simulated().counts(app).authTokens()).isEqualTo(2);
  }

  static void hangUpUntilClosed(ServerSocket server) {
    try {
      while (true) {
        server.accept().close();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }
}
