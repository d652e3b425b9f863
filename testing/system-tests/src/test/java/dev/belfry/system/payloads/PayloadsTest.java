package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What APNs and FCM receive, judged by the simulator's rules as well as by these. */
@SystemTest
class PayloadsTest {
  private final Person person;

  PayloadsTest(Belfry belfry) {
    person = Person.in(belfry, "payloads");
  }

  @Test
  void fcmDataBecomesStringsAndLosesItsNulls() {
    Phone android = person.has(Provider.FCM);

    String id =
        person.tell(
            "{'body': 'Hi', 'data': {'id': 21465, 'ok': true, 'o': {'a': 1}, 'n': null, 'fromUser': 'x'}}");

    assertThat(android.awaitPush().json().at("/message/data"))
        .isEqualTo(
            Documents.tree(
                Map.of(
                    "id",
                    "21465",
                    "ok",
                    "true",
                    "o",
                    "{\"a\":1}",
                    "fromUser",
                    "x",
                    "notificationId",
                    id)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"from", "message_type", "google.x"})
  void aKeyThatFcmReservesIsRefusedByName(String key) {
    Phone android = person.has(Provider.FCM);

    JsonNode problem =
        person
            .app()
            .post(
                "/v1/notifications",
                person.addressed(Map.of("body", "Hi", "data", Map.of(key, "x"))))
            .expect(400);

    assertThat(problem.path("field").asText()).isEqualTo("data." + key);
    assertThat(android.pushes()).isEmpty();
    assertThat(person.devices()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"60, 60", ", 86400"})
  void theTtlIsAbsoluteForAppleAndRelativeForGoogle(Integer ttl, int seconds) {
    Phone iphone = person.has(Provider.APNS);
    Phone android = person.has(Provider.FCM);
    long before = Instant.now().getEpochSecond();

    person.tell("{'body': 'Hi', 'ttl': %s}".formatted(ttl));

    long expiration = Long.parseLong(iphone.awaitPush().header("apns-expiration"));
    int left =
        Integer.parseInt(
            android.awaitPush().json().at("/message/android/ttl").asText().replace("s", ""));
    long after = Instant.now().getEpochSecond();
    assertThat(expiration - seconds).isBetween(before, after);
    assertThat(left).isPositive().isBetween(seconds - (int) (after - before) - 1, seconds);
  }

  @Test
  void aTtlOfZeroIsTriedOnce(Belfry belfry) {
    Phone iphone = person.has(Provider.APNS);
    Phone android = person.has(Provider.FCM);
    belfry.simulator().fcm().forToken(android.token()).next(Fault.status(503, "UNAVAILABLE"));

    String id = person.tell("{'body': 'Hi', 'ttl': 0}");

    assertThat(iphone.awaitPush().header("apns-expiration")).isEqualTo("0");
    person.app().awaitOutcome(id, Status.EXPIRED);
    assertThat(android.journal().received(android.token()))
        .extracting(request -> request.json().at("/message/android/ttl").asText())
        .containsExactly("0s");
  }

  @Test
  void aTimeSensitiveSilentPushStaysInTheBackground() {
    Phone iphone = person.has(Provider.APNS);

    person.tell(
        "{'kind': 'silent', 'urgency': 'time-sensitive', 'category': 'chat-message', 'badge': 2}");

    Received push = iphone.awaitPush();
    assertThat(push.headers())
        .containsEntry("apns-push-type", "background")
        .containsEntry("apns-priority", "5");
    assertThat(push.json().path("aps")).isEqualTo(Documents.json("{'content-available': 1}"));
  }

  @Test
  void textArrivesAsWrittenUnlessItIsTooLong() {
    Phone iphone = person.has(Provider.APNS);
    Phone android = person.has(Provider.FCM);

    person.tell(Map.of("title", "Tom & Jerry's <3", "body", "👩‍👩‍👧".repeat(1000)));

    for (JsonNode shown :
        List.of(
            iphone.awaitPush().json().at("/aps/alert"),
            android.awaitPush().json().at("/message/notification"))) {
      assertThat(shown.path("title").asText()).isEqualTo("Tom & Jerry's <3");
      assertThat(shown.path("body").asText()).matches("(👩‍👩‍👧){150,}…");
    }
  }

  @Test
  void dataThatCannotFitFailsAndKeepsTheTokens() {
    person.has(Provider.APNS);
    person.has(Provider.FCM);

    String id = person.tell(Map.of("body", "Hi", "data", Map.of("blob", "x".repeat(5000))));

    assertThat(person.app().awaitOutcomes(id, Status.FAILED, 2))
        .allMatch(event -> event.path("reason").asText().equals("payload-too-large"));
    assertThat(person.devices()).hasSize(2);
  }

  @Test
  void anIphoneBehindFcmGetsWhatApnsWouldHaveBeenSent() {
    Phone direct = person.has(Provider.APNS);
    Phone relayed = person.has(Provider.FCM, "{'platform': 'ios'}");
    Phone unknown = person.has(Provider.FCM);

    person.tell(
        """
        {'category': 'chat-message', 'thread': 't', 'body': 'Hi', 'collapseKey': 'c', 'badge': 3,
         'sender': {'id': 's', 'name': 'Sam'}, 'group': {'name': 'Squad'}, 'urgency': 'time-sensitive'}
        """);

    Received expected = direct.awaitPush();
    assertThat(expected.json().path("aps"))
        .isEqualTo(
            Documents.json(
                """
                {'alert': {'title': 'Squad', 'body': 'Sam: Hi'}, 'interruption-level': 'time-sensitive',
                 'badge': 3, 'sound': 'dm.aiff', 'thread-id': 't', 'mutable-content': 1}
                """));
    for (Phone phone : List.of(relayed, unknown)) {
      JsonNode block = phone.awaitPush().json().at("/message/apns");
      assertThat(block.path("payload")).isEqualTo(expected.json());
      assertThat(block.path("headers").properties())
          .hasSize(4)
          .allMatch(header -> header.getValue().asText().equals(expected.header(header.getKey())));
    }
  }

  @Test
  void eachDeviceGetsItsOwnBundleId() {
    Phone main = person.has(Provider.APNS);
    Phone clip = person.has(Provider.APNS, "{'bundleId': 'com.example.payloads.Clip'}");

    person.tell("{'body': 'Hi'}");

    assertThat(main.awaitPush().header("apns-topic")).isEqualTo("com.example.payloads");
    assertThat(clip.awaitPush().header("apns-topic")).isEqualTo("com.example.payloads.Clip");
  }
}
