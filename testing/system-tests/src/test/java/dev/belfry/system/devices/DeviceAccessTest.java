package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One app or user reaches for another's things. */
@SystemTest
class DeviceAccessTest {
  private final AppClient app;
  private final AppClient neighbour;
  private final String ann = Names.unique("ann");
  private final String eve = Names.unique("eve");
  private final String topic = "/v1/topics/" + Names.unique("topic");
  private final Phone phone;

  DeviceAccessTest(Belfry belfry) {
    app = belfry.app("devices");
    neighbour = belfry.app("devices-neighbour");
    phone = app.register(ann, Provider.APNS);
    app.put(topic + "/members/" + ann).expect(204);
  }

  @AfterEach
  void annStillHasHerThings() {
    assertThat(Devices.tokens(app, ann)).containsExactly(phone.token());
    assertThat(Devices.column(app.items(topic + "/members"), "user")).containsExactly(ann);
  }

  @Test
  void aUserNeedNotNameThemselves() {
    Api own = app.asUser(eve);

    own.post("/v1/devices", Map.of("provider", "apns", "token", Devices.newToken())).expect(201);

    assertThat(Devices.column(own.items("/v1/devices"), "user")).containsExactly(eve);
  }

  @Test
  void aUserCannotTouchAnothersThings() {
    Api intruder = app.asUser(eve);

    assertThat(
            List.of(
                intruder.get("/v1/devices?user=" + ann),
                intruder.post("/v1/devices", Devices.apns(ann, Devices.newToken())),
                intruder.post("/v1/devices/unregister", Devices.apns(ann, phone.token())),
                intruder.get("/v1/topics?user=" + ann),
                intruder.put("/v1/topics/other/members/" + ann),
                intruder.delete(topic + "/members/" + ann)))
        .allSatisfy(reply -> Devices.assertRefused(reply, 403, "user"));
    intruder.get("/v1/devices/" + phone.id()).expect(404);
    intruder.delete("/v1/devices/" + phone.id()).expect(204);
    intruder.post("/v1/devices/unregister", Devices.apns(eve, phone.token())).expect(204);
  }

  @Test
  void aUserCannotDoABackendsWork() {
    Api own = app.asUser(ann);

    assertThat(
            List.of(
                own.post("/v1/devices", "{'provider': 'email', 'token': 'ceo@example.com'}"),
                own.post("/v1/devices", "{'provider': 'sms', 'token': '+15550100199'}"),
                own.post("/v1/devices/restore"),
                own.get("/v1/devices/export"),
                Devices.upload(own, "", "user,provider,token\n" + ann + ",fcm,t"),
                own.get(topic + "/members"),
                own.post(topic + "/members", Map.of("add", List.of(eve))),
                own.delete(topic)))
        .extracting(Reply::status)
        .containsOnly(403);
  }

  @Test
  void anotherAppSeesAndChangesNothing() {
    assertThat(Devices.active(neighbour, ann)).isEmpty();
    assertThat(neighbour.items(topic + "/members")).isEmpty();
    assertThat(neighbour.get("/v1/devices/export").text()).doesNotContain(ann);
    neighbour.get("/v1/devices/" + phone.id()).expect(404);
    neighbour.delete("/v1/devices/" + phone.id()).expect(204);
    neighbour.post("/v1/devices/unregister", Devices.apns(ann, phone.token())).expect(204);
    neighbour.register(eve, Provider.APNS, Map.of("token", phone.token()));
    neighbour.delete(topic).expect(204);
    neighbour.with("Belfry-App", app.name()).get("/v1/devices?user=" + ann).expect(403);
    neighbour.asUser(ann).with("Belfry-App", app.name()).get("/v1/devices").expect(401);

    neighbour.awaitOutcome(Devices.greetUser(neighbour, ann), Status.SUPPRESSED);
    assertThat(phone.pushes()).isEmpty();
  }
}
