package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import org.junit.jupiter.api.Test;

/** The main job, which must go alike however the services are laid out. */
abstract class Spine {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");

  Spine(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("running");
  }

  @Test
  void aKafkaEventReachesAnIphoneAndAnAndroid() {
    Phone iphone = app.register(user, Provider.APNS);
    Phone android = app.register(user, Provider.FCM);

    String id =
        app.publish(
            """
            {'to': {'users': ['%s']}, 'category': 'chat-message', 'title': 'Sam',
             'body': 'Gym at six?', 'link': 'myapp://chat/456', 'data': {'unread': 3}}
            """
                .formatted(user));

    Received apns = iphone.awaitPush();
    assertThat(apns.headers())
        .containsEntry("apns-topic", "com.example.running")
        .containsEntry("apns-push-type", "alert")
        .containsEntry("apns-priority", "10");
    assertThat(apns.json().at("/aps/alert"))
        .isEqualTo(Documents.json("{'title': 'Sam', 'body': 'Gym at six?'}"));
    assertThat(apns.json().at("/aps/sound").asText()).isEqualTo("dm.aiff");
    assertThat(apns.json().at("/data/notificationId").asText()).isEqualTo(id);
    assertThat(apns.json().at("/data/unread").intValue()).isEqualTo(3);

    JsonNode fcm = android.awaitPush().json().path("message");
    assertThat(fcm.at("/notification/body").asText()).isEqualTo("Gym at six?");
    assertThat(fcm.at("/android/notification/channel_id").asText()).isEqualTo("chat-messages");
    assertThat(fcm.at("/data/link").asText()).isEqualTo("myapp://chat/456");
    assertThat(fcm.at("/data/unread").textValue()).isEqualTo("3");

    assertThat(app.awaitOutcomes(id, Status.ACCEPTED, 2))
        .extracting(outcome -> outcome.path("deviceId").asText())
        .containsExactlyInAnyOrder(iphone.id(), android.id());
  }

  @Test
  void aProvidersHiccupIsRetried() {
    Phone phone = app.register(user, Provider.APNS);
    belfry.simulator().apns().forToken(phone.token()).next(Fault.status(503, "ServiceUnavailable"));

    String id = app.send(hello());

    app.awaitCount(id, Status.ACCEPTED, 1);
    app.awaitOutcome(id, Status.RETRYING);
    assertThat(phone.pushes()).hasSize(1);
  }

  @Test
  void anUninstalledAppsTokenIsRetired() {
    Phone phone = app.register(user, Provider.FCM);
    belfry.simulator().fcm().forToken(phone.token()).next(Fault.status(404, "UNREGISTERED"));

    app.awaitOutcome(app.send(hello()), Status.FAILED);

    Waiting.patiently().until(() -> app.items("/v1/devices?user=" + user).isEmpty());
    assertThat(app.awaitOutcome(app.send(hello()), Status.SUPPRESSED).path("reason").asText())
        .isEqualTo("no-device");
  }

  @Test
  void aRefusedPayloadIsDeadLetteredAndCanBeReplayed() {
    Phone phone = app.register(user, Provider.APNS);
    belfry.simulator().apns().forToken(phone.token()).next(Fault.status(400, "BadPriority"));
    String id = app.send(hello());
    Waiting.patiently().until(() -> !app.items("/v1/dead-letters?notificationId=" + id).isEmpty());

    app.post("/v1/dead-letters/replay?notificationId=" + id).expect(200, 202);

    assertThat(phone.awaitPush().json().at("/data/notificationId").asText()).isEqualTo(id);
  }

  @Test
  void anotherAppOrUserSeesNoneOfIt() {
    app.register(user, Provider.APNS);
    String id = app.send(hello());
    app.awaitOutcome(id, Status.ACCEPTED);
    AppClient neighbour = belfry.app("running-neighbour");

    neighbour.get("/v1/notifications/" + id).expect(404);
    assertThat(neighbour.items("/v1/devices?user=" + user)).isEmpty();
    app.asUser("someone-else").get("/v1/devices?user=" + user).expect(403);
    app.asUser("someone-else").get("/v1/preferences/" + user).expect(403);
    app.asUser(user).post("/v1/notifications", hello()).expect(403);
  }

  private String hello() {
    return "{'to': {'users': ['%s']}, 'body': 'Hello'}".formatted(user);
  }
}
