package dev.belfry.system.expoapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Expo's push API, as Belfry serves it. */
@SystemTest
class ExpoApiTest {
  private static final String SEND = "/--/api/v2/push/send";
  private static final String RECEIPTS = "/--/api/v2/push/getReceipts";
  private static final String EVERY_FIELD =
      """
      {'title': 'Title', 'subtitle': 'Sub', 'body': 'Body', 'data': {'n': 1}, 'sound': 'ding.wav',
       'badge': 3, 'ttl': 600, 'expiration': 1, 'priority': 'normal', 'categoryId': 'reply',
       'collapseId': 'score', 'threadId': 'match', 'richContent': {'image': 'https://example.com/a.png'},
       'mutableContent': true, '_contentAvailable': true, 'targetContentId': 'window',
       'relevanceScore': 0.5, 'filterCriteria': 'work', 'channelId': 'sport', 'icon': 'ball', 'tag': 'goal',
       '_displayInForeground': true}
      """;

  private final Belfry belfry;
  private final AppClient app;
  private final Simulator simulator;

  ExpoApiTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("expo-api");
    this.simulator = belfry.simulator();
  }

  @Test
  void everyFieldReachesAnIPhone() {
    String token = simulator.apns().newToken();

    JsonNode ticket =
        app.post(SEND, Documents.json(EVERY_FIELD).put("to", token)).expect(200).path("data");

    Received push = push(token);
    assertThat(push.json().path("aps"))
        .isEqualTo(
            Documents.json(
                    """
        {'alert': {'title': 'Title', 'subtitle': 'Sub', 'body': 'Body'}, 'badge': 3, 'sound': 'ding.wav',
         'thread-id': 'match', 'category': 'reply', 'mutable-content': 1, 'content-available': 1,
         'target-content-id': 'window', 'relevance-score': 0.5, 'filter-criteria': 'work'}
        """
                        .replace("\n", " "))
                .put("relevance-score", 0.5));
    assertThat(push.json().at("/body/n").asInt()).isOne();
    assertThat(push.json().at("/body/imageUrl").asText()).isEqualTo("https://example.com/a.png");
    assertThat(push.headers())
        .containsEntry("apns-priority", "5")
        .containsEntry("apns-collapse-id", "score");
    assertThat(Long.parseLong(push.header("apns-expiration")) - push.at().getEpochSecond())
        .isBetween(500L, 600L);
    assertThat(receipt(ticket)).isEqualTo(Documents.json("{'status': 'ok'}"));
  }

  @Test
  void everyFieldReachesAnAndroidPhone() {
    String token = simulator.fcm().newToken();

    app.post(SEND, Documents.json(EVERY_FIELD).put("to", token)).expect(200);

    JsonNode message = push(token).json().path("message");
    assertThat(message.path("notification"))
        .isEqualTo(
            Documents.json(
                "{'title': 'Title', 'body': 'Body', 'image': 'https://example.com/a.png'}"));
    assertThat(message.at("/android/notification"))
        .isEqualTo(
            Documents.json(
                "{'channel_id': 'sport', 'icon': 'ball', 'tag': 'goal', 'sound': 'ding.wav', 'notification_count': 3}"));
    assertThat(message.at("/android/priority").asText()).isEqualToIgnoringCase("normal");
    assertThat(Documents.json(message.at("/data/body").asText()).path("n").asInt()).isOne();
  }

  @Test
  void everyFieldIsRelayedForAnExpoToken() {
    String token = simulator.expo().newToken();
    ObjectNode message = Documents.json(EVERY_FIELD).put("to", token);

    app.post(SEND, message).expect(200);

    JsonNode relayed = push(token).json();
    message.remove(List.of("data", "ttl", "expiration", "_displayInForeground"));
    assertThat(message.properties())
        .allSatisfy(
            field ->
                assertThat(relayed.path(field.getKey()))
                    .as(field.getKey())
                    .hasToString(field.getValue().toString()));
    assertThat(relayed.at("/data/n").asInt()).isOne();
    assertThat(relayed.has("interruptionLevel")).isFalse();
  }

  @Test
  void withoutASoundItIsSilentAndWithoutTextItIsForTheAppAlone() {
    String quiet = simulator.apns().newToken();
    String background = simulator.apns().newToken();
    String critical = simulator.apns().newToken();

    app.post(
            SEND,
            """
        [{'to': '%s', 'body': 'Hi', 'sound': null, 'interruptionLevel': 'passive'},
         {'to': '%s', 'data': {'sync': true}, 'priority': 'high'},
         {'to': '%s', 'body': 'Hi', 'sound': {'critical': true, 'volume': 0.5}}]
        """
                .formatted(quiet, background, critical))
        .expect(200);

    assertThat(push(quiet).json().path("aps"))
        .isEqualTo(Documents.json("{'alert': {'body': 'Hi'}, 'interruption-level': 'passive'}"));
    assertThat(push(background).headers())
        .containsEntry("apns-push-type", "background")
        .containsEntry("apns-priority", "5");
    assertThat(push(critical).json().at("/aps/sound"))
        .hasToString("{\"critical\":1,\"name\":\"default\",\"volume\":0.5}");
  }

  @Test
  void eachRecipientHasATicketInOrderAndThenAReceipt() {
    String good = simulator.fcm().newToken();
    String dead = simulator.apns().newToken();
    simulator.apns().forToken(dead).always(Fault.status(410, "Unregistered"));

    JsonNode tickets =
        app.post(
                SEND,
                List.of(
                    Map.of("to", List.of(good, "not-a-token", dead), "body", "Hi"),
                    Map.of("to", good, "body", "Hi", "data", Map.of("big", "x".repeat(5000))),
                    Map.of("to", good, "body", "Hi", "data", Map.of("big", "x".repeat(50_000)))))
            .expect(200)
            .path("data");

    assertThat(tickets)
        .extracting(ticket -> ticket.path("status").asText())
        .containsExactly("ok", "error", "ok", "ok", "error");
    assertThat(tickets.get(1).path("details"))
        .isEqualTo(
            Documents.json("{'error': 'DeviceNotRegistered', 'expoPushToken': 'not-a-token'}"));
    assertThat(tickets.get(4).at("/details/error").asText()).isEqualTo("MessageTooBig");
    assertThat(receipt(tickets.get(0)).path("status").asText()).isEqualTo("ok");
    assertThat(receipt(tickets.get(2)).at("/details/error").asText())
        .isEqualTo("DeviceNotRegistered");
    assertThat(receipt(tickets.get(3)).at("/details/error").asText()).isEqualTo("MessageTooBig");
    Map<String, ?> ids = Map.of("ids", List.of(tickets.at("/0/id"), "unknown"));
    assertThat(app.post(RECEIPTS, ids).expect(200).path("data")).hasSize(1);
    assertThat(belfry.app("sending-other").post(RECEIPTS, ids).expect(200).path("data")).isEmpty();
  }

  @Test
  void aRegisteredUsersPreferencesApplyWithoutCondemningTheToken() {
    Phone phone = app.register(Names.unique("user"), Provider.APNS);
    app.put("/v1/preferences/" + phone.user(), "{'enabled': false}").expect(200, 201);

    JsonNode receipt =
        receipt(app.post(SEND, Map.of("to", phone.token(), "body", "Hi")).expect(200).path("data"));

    assertThat(receipt.path("message").asText()).startsWith("suppressed: opted-out");
    assertThat(receipt.path("details")).isEmpty();
    assertThat(phone.pushes()).isEmpty();
  }

  @Test
  void aWholeRequestFailsInExposShape() {
    Map<String, ?> message = Map.of("to", simulator.apns().newToken(), "body", "Hi");

    assertError(belfry.anonymous().post(SEND, message), 401, "UNAUTHORIZED");
    assertError(belfry.anonymous().post(RECEIPTS, "{'ids': []}"), 401, "UNAUTHORIZED");
    assertError(app.asUser("someone").post(SEND, message), 403, "UNAUTHORIZED");
    assertError(
        app.post(SEND, Collections.nCopies(101, message)), 400, "PUSH_TOO_MANY_NOTIFICATIONS");
    assertError(
        app.post(RECEIPTS, Map.of("ids", Collections.nCopies(1001, "a"))),
        400,
        "PUSH_TOO_MANY_RECEIPTS");
    assertError(app.post(RECEIPTS, "{}"), 400, "VALIDATION_ERROR");
    assertError(app.post(SEND, "{".getBytes(UTF_8)), 400, "VALIDATION_ERROR");
    Reply invalid = app.post(SEND, List.of(message, Map.of("to", "x", "priority", "urgent")));
    assertError(invalid, 400, "VALIDATION_ERROR");
    assertThat(invalid.json().at("/errors/0/message").asText()).startsWith("[1].priority");
  }

  private Received push(String token) {
    return simulator.journal().await(token, Received::accepted, 1, Waiting.PATIENCE).get(0);
  }

  private JsonNode receipt(JsonNode ticket) {
    String id = ticket.path("id").asText();
    return Waiting.patiently()
        .until(
            () -> app.post(RECEIPTS, Map.of("ids", List.of(id))).expect(200).path("data").path(id),
            JsonNode::isObject);
  }

  private static void assertError(Reply reply, int status, String code) {
    assertThat(reply.expect(status).at("/errors/0/code").asText()).isEqualTo(code);
    assertThat(reply.header("Content-Type")).startsWith("application/json");
  }
}
