package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SystemTest
class RegistrationTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("did:plc/a+b");
  private final String token = Devices.newToken();

  RegistrationTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
  }

  @Test
  void registeringAgainKeepsTheDeviceAndWhatItDoesNotRepeat() {
    String first =
        """
        {'user': '%s', 'provider': 'APNS', 'token': '%s', 'environment': 'development',
         'locale': 'pt_br', 'timeZone': 'Europe/Berlin', 'attributes': {'plan': 'gold', 'age': 7}}
        """;
    ObjectNode created =
        (ObjectNode)
            app.post("/v1/devices", first.formatted(user, token.toUpperCase(Locale.ROOT)))
                .expect(201);

    JsonNode again = app.post("/v1/devices", Devices.apns(user, token)).expect(200);

    assertThat(created.path("environment").asText()).isEqualTo("sandbox");
    assertThat(created.path("locale").asText()).isEqualTo("pt-BR");
    assertThat(again).isEqualTo(created.set("lastRegisteredAt", again.get("lastRegisteredAt")));
    assertThat(Devices.active(app, user)).containsExactly(again);
    assertThat(app.get("/v1/devices/" + again.path("id").asText()).expect(200)).isEqualTo(again);
  }

  @Test
  void malformedTokensAreRefusedAndLongOnesWork() {
    for (String bad : List.of("{length=32,bytes=0x17b5...3bc0}", "")) {
      Devices.assertRefused(app.post("/v1/devices", Devices.apns(user, bad)), 400, "token");
    }
    List<Phone> phones =
        Stream.of(108, 160)
            .map(digits -> token.repeat(3).substring(0, digits))
            .map(longer -> app.register(user, Provider.APNS, Map.of("token", longer)))
            .toList();

    Devices.greetUser(app, user);

    assertThat(phones).allSatisfy(Phone::awaitPush);
    assertThat(Devices.tokens(app, user)).hasSize(2);
  }

  @Test
  void eachDeviceIsReachedInItsOwnEnvironmentAndBundle() {
    Phone debug =
        app.register(
            user,
            Provider.APNS,
            Map.of(
                "token",
                belfry.simulator().apns().newToken(ApnsEnvironment.SANDBOX),
                "environment",
                "sandbox"));
    Phone clip = app.register(user, Provider.APNS, "{'bundleId': 'com.example.devices.Clip'}");

    Devices.greetUser(app, user);

    assertThat(debug.awaitPush().environment()).isEqualTo("sandbox");
    assertThat(debug.awaitPush().header("apns-topic")).isEqualTo("com.example.devices");
    assertThat(clip.awaitPush().header("apns-topic")).isEqualTo("com.example.devices.Clip");
  }

  @Test
  void aNewTokenReplacesItsInstallationsOldOneForGood() {
    Phone old = app.register(user, Provider.FCM, "{'installationId': 'phone'}");
    Phone renewed = app.register(user, Provider.FCM, "{'installationId': 'phone'}");

    app.post("/v1/devices/restore", Map.of("user", user)).expect(200);

    assertThat(Devices.tokens(app, user)).containsExactly(renewed.token());
    assertThat(Devices.retired(app, user))
        .extracting(row -> row.path("token").asText() + " " + row.path("retiredReason").asText())
        .containsExactly(old.token() + " replaced");
  }

  @Test
  void unregisteringTwiceIsFineAndStopsThePushes() {
    app.post("/v1/devices", Devices.apns(user, token)).expect(201);
    Phone other = app.register(user, Provider.FCM);

    for (int time = 0; time < 2; time++) {
      app.asUser(user).post("/v1/devices/unregister", Devices.apns(user, token)).expect(204);
      app.asUser(user).delete("/v1/devices/" + other.id()).expect(204);
    }

    JsonNode outcome = app.awaitOutcome(Devices.greetUser(app, user), Status.SUPPRESSED);
    assertThat(outcome.path("reason").asText()).isEqualTo("no-device");
  }

  @Test
  void aUserHasALimitedNumberOfDevices() {
    String file =
        Stream.generate(() -> user + ",apns," + Devices.newToken() + "\n")
            .limit(501)
            .collect(Collectors.joining("", "user,provider,token\n", ""));

    JsonNode report = Devices.upload(app, "", file).expect(200);

    assertThat(report.path("refusals").findValuesAsText("line")).containsExactly("502");
    Devices.assertRefused(app.post("/v1/devices", Devices.apns(user, token)), 409, "user");
    List<String> tokens = Devices.tokens(app, user);
    assertThat(tokens).hasSize(500).doesNotHaveDuplicates();
    app.post("/v1/devices", Devices.apns(user, tokens.get(0))).expect(200);
  }

  @Test
  void erasingAUserRemovesTheirDevicesAndTopicsInThatAppAlone() {
    AppClient neighbour = belfry.app("devices-neighbour");
    String topics = "/v1/topics?user=" + Api.encode(user);
    for (AppClient each : List.of(app, neighbour)) {
      each.register(user, Provider.APNS, "{'installationId': 'phone'}");
      each.register(user, Provider.APNS, "{'installationId': 'phone'}");
      each.put("/v1/topics/erased/members/" + Api.encode(user)).expect(204);
    }

    app.delete("/v1/users/" + Api.encode(user)).expect(202);

    Waiting.patiently().until(() -> Devices.active(app, user).isEmpty());
    assertThat(Devices.retired(app, user)).isEmpty();
    assertThat(app.items(topics)).isEmpty();
    assertThat(Devices.active(neighbour, user)).hasSize(1);
    assertThat(neighbour.items(topics)).hasSize(1);
  }
}
