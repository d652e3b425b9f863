package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Who gets a token's pushes while tokens change hands. */
@SystemTest
class OwnershipTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String ann = Names.unique("ann");
  private final String bob = Names.unique("bob");

  OwnershipTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
  }

  @Test
  void aPushHeldForTheFormerOwnerNeverReachesTheNewOne() {
    Phone phone = app.register(ann, Provider.APNS);
    app.put("/v1/preferences/" + ann, quietForAnHour()).expect(200);
    String held = Devices.greetUser(app, ann);
    app.awaitOutcome(held, Status.HELD);

    app.register(bob, Provider.APNS, Map.of("token", phone.token()));
    app.patch("/v1/preferences/" + ann, "{'quietHours': null}").expect(200);
    JsonNode outcome = app.awaitOutcome(held, Status.SUPPRESSED);
    app.post("/v1/devices/unregister", Devices.apns(ann, phone.token())).expect(204);
    app.delete("/v1/devices/" + phone.id()).expect(204);

    assertThat(outcome.path("reason").asText()).isEqualTo("no-device");
    assertThat(phone.pushes()).isEmpty();
    assertThat(Devices.tokens(app, bob)).containsExactly(phone.token());
  }

  @Test
  void aRetryFollowsItsInstallationToTheNewToken() {
    Phone old = app.register(ann, Provider.APNS, "{'installationId': 'phone'}");
    Fault busy = Fault.status(429, "TooManyRequests");
    try (Rule ignored = belfry.simulator().apns().forToken(old.token()).always(busy)) {
      String id = Devices.greetUser(app, ann);
      app.awaitOutcome(id, Status.RETRYING);

      Phone renewed = app.register(ann, Provider.APNS, "{'installationId': 'phone'}");

      renewed.awaitPush();
      app.awaitCount(id, Status.ACCEPTED, 1);
      assertThat(app.history(id).path("counts").has("retrying")).isFalse();
    }
  }

  @Test
  void anAppWithSharedDevicesKeepsEveryAccount() {
    AppClient shared = belfry.app("devices-shared");
    Phone phone = shared.register(ann, Provider.APNS);
    shared.register(bob, Provider.APNS, Map.of("token", phone.token()));

    Devices.greet(shared, "{'users': ['%s', '%s']}".formatted(ann, bob));
    phone.awaitPushes(2);
    shared.post("/v1/devices/unregister", Devices.apns(bob, phone.token())).expect(204);

    assertThat(Devices.tokens(shared, ann)).containsExactly(phone.token());
    assertThat(Devices.tokens(shared, bob)).isEmpty();
  }

  @Test
  void aTokenThatIsNamedDirectlyGoesByItsOwnersPreferences() {
    Phone optedOut = app.register(ann, Provider.APNS);
    app.put("/v1/preferences/" + ann, "{'enabled': false}").expect(200);
    Phone named = app.register(bob, Provider.APNS);
    Phone notNamed = app.register(bob, Provider.APNS);
    String unregistered = Devices.newToken();
    List<Map<String, String>> devices =
        Stream.of(optedOut.token(), named.token(), unregistered)
            .map(token -> Map.of("provider", "apns", "token", token))
            .toList();

    String id = app.send(Map.of("to", Map.of("devices", devices), "body", "Hi"));

    assertThat(app.awaitOutcome(id, Status.SUPPRESSED).path("user").asText()).isEqualTo(ann);
    app.awaitCount(id, Status.ACCEPTED, 2);
    assertThat(named.pushes()).hasSize(1);
    assertThat(belfry.simulator().journal().accepted(unregistered)).hasSize(1);
    assertThat(optedOut.pushes()).isEmpty();
    assertThat(notNamed.pushes()).isEmpty();
  }

  private static String quietForAnHour() {
    LocalTime now = LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES);
    return "{'quietHours': [{'from': '%s', 'to': '%s'}]}".formatted(now, now.plusHours(1));
  }
}
