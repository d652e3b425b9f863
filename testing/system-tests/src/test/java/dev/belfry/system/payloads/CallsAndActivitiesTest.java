package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The kinds that have tokens of their own. */
@SystemTest
class CallsAndActivitiesTest {
  private final Person person;

  CallsAndActivitiesTest(Belfry belfry) {
    person = Person.in(belfry, "payloads");
  }

  @Test
  void aCallRingsPushKitAndAndroidAndNothingElse() {
    Phone pushKit = person.has(Provider.APNS, "{'kind': 'voip'}");
    Phone android = person.has(Provider.FCM, "{'platform': 'android'}");
    Phone alerts = person.has(Provider.APNS);
    Phone iosBehindFcm = person.has(Provider.FCM, "{'platform': 'ios'}");

    String call =
        person.tell("{'kind': 'voip', 'sender': {'name': 'Sam'}, 'data': {'callId': 'c1'}}");

    Received ring = pushKit.awaitPush();
    assertThat(ring.headers())
        .containsAllEntriesOf(
            Map.of(
                "apns-topic",
                "com.example.payloads.voip",
                "apns-push-type",
                "voip",
                "apns-priority",
                "10"));
    assertThat(Long.parseLong(ring.header("apns-expiration")))
        .isLessThanOrEqualTo(ring.at().getEpochSecond() + 30);
    JsonNode message = android.awaitPush().json().path("message");
    assertThat(message.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("token", "data", "android");
    assertThat(message.at("/android/priority").asText()).isEqualTo("high");
    assertThat(message.at("/data/callId").asText()).isEqualTo("c1");

    person.app().awaitCount(call, Status.ACCEPTED, 2);
    person.app().awaitCount(person.tell("{'body': 'Missed call'}"), Status.ACCEPTED, 3);
    assertThat(List.of(pushKit, alerts, iosBehindFcm))
        .allMatch(phone -> phone.pushes().size() == 1);
  }

  @Test
  void aCallThatWouldComeLateIsNotSent(Belfry belfry) {
    Phone android = person.has(Provider.FCM);
    belfry
        .simulator()
        .fcm()
        .forToken(android.token())
        .next(Fault.status(503, "UNAVAILABLE").retryAfter(Duration.ofMinutes(1)));

    String id = person.tell("{'kind': 'voip'}");

    person.app().awaitOutcome(id, Status.EXPIRED);
    assertThat(android.pushes()).isEmpty();
  }

  @Test
  void aLiveActivityStartsOnOneTokenAndGoesOnWithItsOwn() {
    Phone alerts = person.has(Provider.APNS);
    Phone starter = person.has(Provider.APNS, "{'kind': 'live-activity-start'}");
    Phone order = person.has(Provider.APNS, "{'kind': 'live-activity', 'activityId': 'order-12'}");
    Phone other = person.has(Provider.APNS, "{'kind': 'live-activity', 'activityId': 'order-13'}");

    for (String change :
        List.of(
            "'event': 'start', 'attributesType': 'Order', 'attributes': {'number': 12}",
            "'event': 'update', 'activityId': 'order-12'",
            "'event': 'end', 'activityId': 'order-12'")) {
      String id =
          person.tell(
              "{'kind': 'live-activity', 'title': 'Order', 'liveActivity': {%s, 'contentState': {'minutes': 5}}}"
                  .formatted(change));
      person.app().awaitCount(id, Status.ACCEPTED, 1);
    }

    assertThat(events(starter)).containsExactly("start");
    assertThat(events(order)).containsExactly("update", "end");
    assertThat(order.pushes().get(0).header("apns-topic"))
        .isEqualTo("com.example.payloads.push-type.liveactivity");
    assertThat(List.of(alerts, other)).allMatch(phone -> phone.pushes().isEmpty());
  }

  private static List<String> events(Phone phone) {
    return phone.pushes().stream().map(push -> push.json().at("/aps/event").asText()).toList();
  }
}
