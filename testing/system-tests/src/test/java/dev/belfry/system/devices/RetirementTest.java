package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SystemTest
class RetirementTest {
  private static final Fault GONE = Fault.status(410, "Unregistered");

  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");

  RetirementTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
  }

  @Test
  void aProvidersWordRetiresATokenInItsAppUntilItIsRestored() {
    AppClient neighbour = belfry.app("devices-neighbour");
    Phone phone = app.register(user, Provider.APNS);
    neighbour.register(user, Provider.APNS, Map.of("token", phone.token()));
    refuseNextPush(phone, GONE);

    assertThat(awaitRetired(1).get(0).path("retiredReason").asText()).isEqualTo("Unregistered");
    assertThat(Devices.tokens(neighbour, user)).containsExactly(phone.token());
    assertThat(restore(neighbour, "")).isZero();
    assertThat(restore(app, ", 'provider': 'fcm'")).isZero();
    assertThat(restore(app, ", 'reason': 'BadDeviceToken'")).isZero();
    assertThat(restore(app, ", 'since': '2999-01-01T00:00:00Z'")).isZero();
    assertThat(restore(app, ", 'provider': 'apns', 'reason': 'unregistered'")).isOne();

    Devices.greetUser(app, user);
    phone.awaitPush();
  }

  @Test
  void newsFromBeforeTheLastRegistrationRetiresNothing() {
    Phone reinstalled = app.register(user, Provider.APNS);
    refuseNextPush(reinstalled, GONE.timestamp(Instant.now().minus(Duration.ofHours(1))));

    // Its retirement comes after the first one's news, and so shows that this has been read.
    refuseNextPush(app.register(user, Provider.APNS), GONE);

    awaitRetired(1);
    assertThat(Devices.tokens(app, user)).containsExactly(reinstalled.token());
  }

  @Test
  void registeringBringsARetiredTokenBack() {
    Phone phone = app.register(user, Provider.APNS);
    refuseNextPush(phone, GONE);
    awaitRetired(1);

    app.post("/v1/devices", Devices.apns(user, phone.token())).expect(200);

    assertThat(Devices.tokens(app, user)).containsExactly(phone.token());
  }

  @Test
  void tokensThatGoUnseenAreRetiredButAddressesAreNot() {
    Instant lastYear = Instant.now().minus(Duration.ofDays(365));
    Instant lastWeek = Instant.now().minus(Duration.ofDays(7));
    String file =
        """
        user,provider,token,kind,lastRegisteredAt
        %1$s,fcm,%1$s-old,,%2$s
        %1$s,fcm,%1$s-recent,,%3$s
        %1$s,email,%1$s@example.com,,%2$s
        %1$s,apns,%4$s,live-activity,%3$s
        """;

    Devices.upload(app, "", file.formatted(user, lastYear, lastWeek, Devices.newToken()))
        .expect(200);

    assertThat(Devices.column(awaitRetired(2), "retiredReason")).containsOnly("unseen");
    assertThat(Devices.tokens(app, user))
        .containsExactlyInAnyOrder(user + "-recent", user + "@example.com");
  }

  @Test
  void aUserCannotPileUpRetiredDevices() {
    String renewals =
        IntStream.range(0, 520)
            .mapToObj(n -> "%s,fcm,%s-%d,phone\n".formatted(user, user, n))
            .collect(Collectors.joining("", "user,provider,token,installationId\n", ""));
    Devices.upload(app, "", renewals).expect(200);

    Phone latest = app.register(user, Provider.FCM, "{'installationId': 'phone'}");

    assertThat(Devices.retired(app, user)).hasSize(500);
    assertThat(Devices.tokens(app, user)).containsExactly(latest.token());
  }

  private void refuseNextPush(Phone phone, Fault fault) {
    belfry.simulator().apns().forToken(phone.token()).next(fault);
    app.awaitOutcome(Devices.greetUser(app, user), Status.FAILED);
  }

  private List<JsonNode> awaitRetired(int count) {
    return Waiting.patiently().until(() -> Devices.retired(app, user), all -> all.size() == count);
  }

  private int restore(AppClient whose, String filters) {
    return whose
        .post("/v1/devices/restore", "{'user': '%s'%s}".formatted(user, filters))
        .expect(200)
        .path("restored")
        .asInt(-1);
  }
}
