package dev.belfry.system.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.simulator.webpush.Subscription;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one user's devices or one origin answer costs nobody else a push. */
@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class OneUsersTroubleTest {
  private final Belfry belfry;

  OneUsersTroubleTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @ParameterizedTest
  @CsvSource({
    "guarded-denied,    APNS,     400, TopicDisallowed, topic-refused",
    "guarded-forbidden, APNS,     403, Forbidden,       device-refused",
    "guarded-denied,    FCM,      404, ,                device-refused",
    "guarded-denied,    EXPO,     403, UNAUTHORIZED,    device-refused",
    "guarded-denied,    WEB_PUSH, 403, BadJwtToken,     device-refused"
  })
  void aDeviceThatIsDeniedFailsAlone(
      String app, Provider provider, int status, String code, String reason) {
    Sender sender = Sender.of(belfry, app, provider);
    Phone denied = sender.phone();
    sender.requestsFor(denied).always(Fault.status(status, code));
    String id = sender.send(denied);
    assertThat(sender.app().awaitOutcome(id, Status.RETRYING).path("reason").asText())
        .isEqualTo(reason);

    assertSentAtOnce(sender);

    assertThat(sender.awaitDeadLetter(id).path("reason").asText()).isEqualTo(reason);
    assertThat(sender.active(denied)).isTrue();
  }

  @Test
  void aTopicThatIsRefusedForEverybodyPausesAndLosesNothing() {
    Sender sender = Sender.of(belfry, "guarded-wrong", Provider.APNS);
    String id;
    try (Rule wrong = sender.allRequests().always(Fault.status(400, "TopicDisallowed"))) {
      id = sender.send(sender.phones(8));
      assertThat(sender.awaitState("paused").path("detail").asText()).isEqualTo("TopicDisallowed");
    }
    sender.app().awaitCount(id, Status.ACCEPTED, 8);
  }

  @ParameterizedTest
  @CsvSource({
    "APNS,     400, BadDeviceToken, FAILED",
    "FCM,      429, QUOTA_EXCEEDED, RETRYING",
    "WEB_PUSH, 503, ,               RETRYING"
  })
  void oneUsersManyDevicesCountAsOne(Provider provider, int status, String code, Status outcome) {
    Sender sender = Sender.of(belfry, "guarded-many", provider);
    Fault fault = Fault.status(status, code).retryAfter(Duration.ofMinutes(5));

    String id = sender.send(userWith(sender, 40, fault));
    sender.app().awaitCount(id, outcome, 40);

    assertSentAtOnce(sender);
  }

  @Test
  void aProbeGoesToSomebodyElseThanTheUsersWhoFillTheBacklog() {
    Sender sender = Sender.of(belfry, "guarded-probed", Provider.APNS);
    Fault denied = Fault.status(403, "Forbidden");
    List<Phone> users = Stream.of(40, 1, 1, 1, 1).map(n -> userWith(sender, n, denied)).toList();
    String id = sender.send(users);
    sender.awaitState("paused");

    sender.app().awaitOutcome(sender.send(sender.phone()), Status.ACCEPTED);

    sender.app().awaitCount(id, Status.FAILED, 44);
    sender.awaitState("ok");
  }

  @Test
  void badTokensOfNoUserEngageTheBrakeButAGoodOneStillGoes() {
    Sender sender = Sender.of(belfry, "guarded-ownerless", Provider.APNS);
    List<String> tokens = sender.tokens(90);
    tokens.forEach(token -> belfry.simulator().apns().declare(token, ApnsEnvironment.SANDBOX));
    String id = sender.sendToTokens(tokens);
    sender.awaitState("braked");

    sender.app().awaitOutcome(sender.sendToTokens(sender.tokens(1)), Status.ACCEPTED);

    sender.app().delete("/v1/notifications/" + id).expect(202);
  }

  @Test
  void anOriginThatIsDownHasABreakerOfItsOwn() throws IOException {
    Sender sender = Sender.of(belfry, "guarded-probed", Provider.WEB_PUSH);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket down = new ServerSocket(0, 100, loopback)) {
      new Thread(() -> ConnectionsTest.hangUpUntilClosed(down)).start();
      List<Phone> browsers =
          Stream.generate(() -> browserAt(sender, down.getLocalPort())).limit(26).toList();
      String id = sender.send(browsers);
      sender.awaitState("unavailable");

      assertSentAtOnce(sender);

      sender.app().delete("/v1/notifications/" + id).expect(202);
      sender.app().awaitCount(id, Status.CANCELLED, 26);
    }
  }

  @Test
  void oneUsersHangingEndpointsLeavePlacesFree() {
    Sender sender = Sender.of(belfry, "guarded-hanging", Provider.WEB_PUSH);
    String id = sender.send(userWith(sender, 25, Fault.delay(Duration.ofSeconds(15))));
    Waiting.patiently().until(() -> sender.credential().path("inFlight").asInt() > 0);

    assertSentAtOnce(sender);

    assertThat(sender.credential().path("inFlight").asInt()).isLessThanOrEqualTo(5);
    sender.app().delete("/v1/notifications/" + id).expect(202);
  }

  @Test
  void subscriptionsOfAnOlderKeyAreRetired() {
    Sender sender = Sender.of(belfry, "guarded-old-key", Provider.WEB_PUSH);
    Fault chrome =
        Fault.raw(403, "text/plain", "the VAPID credentials do not correspond to the credentials");
    Fault firefox = Fault.raw(401, "application/json", "{\"code\": 401, \"errno\": 109}");
    List<Phone> old =
        IntStream.range(0, 8).mapToObj(n -> userWith(sender, 1, n < 4 ? chrome : firefox)).toList();

    sender.send(old);

    Waiting.patiently().until(() -> old.stream().noneMatch(sender::active));
    assertSentAtOnce(sender);
  }

  @Test
  void onePlatformsMissingKeyAtExpoFailsOnlyItsDevices() {
    Sender sender = Sender.of(belfry, "guarded-platform", Provider.EXPO);
    Expo expo = belfry.simulator().expo();
    List<Phone> phones = sender.phones(30);
    Fault invalid = Fault.error("InvalidCredentials");
    phones.subList(0, 9).forEach(phone -> expo.tickets().forToken(phone.token()).always(invalid));
    expo.receipts().forToken(phones.get(9).token()).always(invalid);

    String id = sender.send(phones);

    sender.app().awaitCount(id, Status.FAILED, 10);
    sender.app().awaitCount(id, Status.ACCEPTED, 20);
    assertSentAtOnce(sender);
  }

  /** One of the devices of a new user, all of which meet the fault. */
  private static Phone userWith(Sender sender, int devices, Fault fault) {
    String user = Names.unique("user");
    List<Phone> phones =
        Stream.generate(() -> sender.app().register(user, sender.provider()))
            .limit(devices)
            .toList();
    phones.forEach(phone -> sender.requestsFor(phone).always(fault));
    return phones.get(0);
  }

  private Phone browserAt(Sender sender, int port) {
    Subscription browser = belfry.simulator().webPush().subscribe(sender.app().name());
    String user = Names.unique("user");
    return sender
        .app()
        .register(
            user,
            Provider.WEB_PUSH,
            Map.of(
                "token",
                "https://127.0.0.1:" + port + "/" + user,
                "keys",
                Map.of("p256dh", browser.p256dh(), "auth", browser.auth())));
  }

  private static void assertSentAtOnce(Sender sender) {
    String id = sender.send(sender.phone());
    sender.app().awaitOutcome(id, Status.ACCEPTED);
    assertThat(sender.app().events(id))
        .extracting(event -> event.path("status").asText())
        .doesNotContain("retrying");
    assertThat(sender.credential().path("state").asText()).isEqualTo("ok");
  }
}
