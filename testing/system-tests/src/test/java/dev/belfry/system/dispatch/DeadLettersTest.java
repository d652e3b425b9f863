package dev.belfry.system.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SystemTest
class DeadLettersTest {
  private static final String LETTERS = "/v1/dead-letters";

  private final Belfry belfry;
  private final Sender apns;
  private final Sender fcm;
  private final AppClient app;

  DeadLettersTest(Belfry belfry) {
    this.belfry = belfry;
    this.apns = Sender.of(belfry, "dispatch-letters", Provider.APNS);
    this.fcm = Sender.of(belfry, "dispatch-letters", Provider.FCM);
    this.app = apns.app();
  }

  @Test
  void lettersAreFilteredPagedAndReplayedInBulk() {
    String since = "?since=" + Instant.now();
    List<Phone> iphones = apns.phones(5);
    iphones.forEach(phone -> apns.requestsFor(phone).next(Fault.status(400, "BadPriority")));
    String many = apns.send(iphones);
    JsonNode android = refusedOnce(fcm.phone());
    Waiting.patiently().until(() -> app.items(LETTERS + since + "&limit=2").size() == 6);

    assertThat(app.items(LETTERS + since + "&provider=FCM")).containsExactly(android);
    assertThat(app.items(LETTERS + "?user=" + android.path("user").asText()))
        .containsExactly(android);
    assertThat(app.items(LETTERS + since + "&reason=payload-refused")).hasSize(6);
    assertThat(app.items(LETTERS + since + "&reason=retries-exhausted")).isEmpty();
    assertThat(app.items(LETTERS + since + "&until=2020-01-01T00:00:00Z")).isEmpty();

    assertThat(app.post(LETTERS + "/replay" + since, "{'provider': 'apns'}").expect(200))
        .isEqualTo(Documents.json("{'replayed': 5, 'more': false}"));

    app.awaitCount(many, Status.ACCEPTED, 5);
    assertThat(app.items(LETTERS + since)).containsExactly(android);
    assertThat(replayed(app, "{'notificationId': '%s'}".formatted(many))).isZero();
  }

  @Test
  void aReplayThatFailsAgainIsANewLetter() {
    Phone phone = fcm.phone();
    JsonNode first = refusedOnce(phone);
    fcm.requestsFor(phone).next(Fault.status(400, "INVALID_ARGUMENT"));

    assertThat(replayed(app, byId(first))).isOne();

    JsonNode second = fcm.awaitDeadLetter(first.path("notificationId").asText());
    assertThat(second.path("id")).isNotEqualTo(first.path("id"));
    app.get(path(first)).expect(404);
    app.delete(path(second)).expect(204);
    app.get(path(second)).expect(404);
  }

  @Test
  void anotherAppAndAUserReachNone() {
    Phone phone = fcm.phone();
    JsonNode letter = refusedOnce(phone);
    AppClient other = belfry.app("dispatch");

    other.get(path(letter)).expect(404);
    other.delete(path(letter)).expect(204);
    assertThat(other.items(LETTERS)).doesNotContain(letter);
    assertThat(replayed(other, byId(letter))).isZero();
    app.asUser(phone.user()).get(LETTERS).expect(403);
    app.asUser(phone.user()).post(LETTERS + "/replay").expect(403);

    assertThat(app.get(path(letter)).expect(200)).isEqualTo(letter);
  }

  @Test
  void unreadableBytesAreKeptAndReplayedExactly() {
    byte[] key = Names.unique("key").getBytes(UTF_8);
    byte[] value = new byte[20_000];
    new Random(7).nextBytes(value);
    String since = "?since=" + Instant.now();
    belfry.kafka().publish(new ProducerRecord<>(Topics.NOTIFICATIONS, key, value));
    Callable<Optional<JsonNode>> listed =
        () ->
            belfry.admin().items(LETTERS + since).stream()
                .filter(letter -> letter.path("key").asText().equals(new String(key, UTF_8)))
                .findFirst();

    JsonNode first = Waiting.patiently().until(listed, Optional::isPresent).orElseThrow();
    assertThat(first.has("original")).isFalse();
    assertThat(first.path("size").asInt()).isEqualTo(value.length);
    assertThat(replayed(belfry.admin(), byId(first))).isOne();

    JsonNode second = Waiting.patiently().until(listed, Optional::isPresent).orElseThrow();
    JsonNode whole = belfry.admin().get(path(second)).expect(200);
    assertThat(whole.path("encoding").asText()).isEqualTo("base64");
    assertThat(Base64.getDecoder().decode(whole.path("original").asText())).isEqualTo(value);
  }

  @Test
  void erasingAUserTakesThemOutOfTheLetters() {
    Phone phone = fcm.phone();
    JsonNode own = refusedOnce(phone);
    String invalid =
        app.publish("{'to': {'users': ['%s', 'another']}, 'bodie': 'Hi'}".formatted(phone.user()));
    JsonNode shared = fcm.awaitDeadLetter(invalid);

    app.delete("/v1/users/" + phone.user()).expect(202);

    Waiting.patiently().until(() -> app.get(path(own)).status() == 404);
    assertThat(app.get(path(shared)).expect(200).path("original").asText())
        .contains("another")
        .doesNotContain(phone.user());
  }

  @Test
  void aReplayedDeliveryFollowsItsUserAndNotItsToken() throws SQLException {
    Phone sold = apns.phone();
    Phone kept = apns.phone();
    Phone unnamed = app.register(kept.user(), Provider.APNS);
    Instant now = Instant.now();
    Message message =
        new Message(
            app.name(),
            Names.unique("n"),
            Notification.builder().body("Hi").build(),
            Lane.EXPRESS,
            now,
            now,
            null,
            null);
    String bundle =
        Stream.of(sold, kept)
            .map(
                phone ->
                    new Delivery(
                        message,
                        phone.user(),
                        Device.of(phone.id(), Address.of(Provider.APNS, phone.token())),
                        new Presentation(null, null, null, false),
                        Attempt.FIRST,
                        false))
            .map(delivery -> new String(Json.write(delivery), UTF_8))
            .collect(Collectors.joining(",\n", "[", "]"));
    String id =
        ReleasedLetter.store(
            belfry,
            null,
            InnerTopics.deliveries(Provider.APNS, Lane.EXPRESS),
            bundle.getBytes(UTF_8));
    app.register(Names.unique("buyer"), Provider.APNS, Map.of("token", sold.token()));

    assertThat(replayed(belfry.admin(), "{'ids': ['%s']}".formatted(id))).isOne();

    assertThat(belfry.kafka().awaitOutcome(message.id(), Status.SUPPRESSED).user())
        .isEqualTo(sold.user());
    kept.awaitPush();
    assertThat(sold.pushes()).isEmpty();
    assertThat(unnamed.pushes()).isEmpty();
  }

  @Test
  void whatCannotBeReplayedSaysSoStaysAndStopsNoOther() throws SQLException {
    byte[] huge = new byte[2 << 20];
    new Random(3).nextBytes(huge);
    String refused = ReleasedLetter.store(belfry, app.name(), Topics.NOTIFICATIONS, huge);
    DeadLetter cut =
        DeadLetter.of(
                UUID.randomUUID(),
                null,
                "invalid-request",
                "",
                Instant.now(),
                Topics.NOTIFICATIONS,
                null,
                huge)
            .from(3, 77);
    belfry.kafka().publish(new ProducerRecord<>(Topics.DEAD_LETTERS, Json.write(cut)));
    Waiting.patiently().until(() -> belfry.admin().get(LETTERS + "/" + cut.id()).status() == 200);
    Phone phone = fcm.phone();
    List<Object> ids = List.of(refused, cut.id(), refusedOnce(phone).path("id"));

    assertThat(belfry.admin().post(LETTERS + "/replay", Map.of("ids", ids)).expect(200))
        .isEqualTo(Documents.json("{'replayed': 1, 'more': false, 'skipped': 2}"));

    phone.awaitPush();
    assertThat(app.get(LETTERS + "/" + refused).expect(200).get("replayable").asBoolean())
        .isFalse();
    ObjectNode shown = (ObjectNode) belfry.admin().get(LETTERS + "/" + cut.id()).expect(200);
    assertThat(shown.retain("partition", "offset", "size", "replayable"))
        .isEqualTo(
            Documents.json("{'partition': 3, 'offset': 77, 'size': 2097152, 'replayable': false}"));
    app.delete(LETTERS + "/" + refused).expect(204);
  }

  @Test
  void aRequestThatWasRejectedOnTheBulkTopicIsReplayed() {
    Phone phone = apns.phone();
    String id = Names.unique("late");
    Object request =
        Map.of("app", app.name(), "id", id, "template", id, "to", Audience.of(phone.user()));
    belfry.kafka().publish(new ProducerRecord<>(Topics.BULK_NOTIFICATIONS, Json.write(request)));
    JsonNode letter = apns.awaitDeadLetter(id);
    app.put("/v1/templates/" + id, "{'body': 'Mended'}").expect(200, 201);

    assertThat(replayed(app, byId(letter))).isOne();

    assertThat(phone.awaitPush().body()).contains("Mended");
  }

  @Test
  void aPageEndsAtASizeInBytes() {
    String reason = Names.unique("bulky");
    byte[] value = "x".repeat(8000).getBytes(UTF_8);
    for (int count = 0; count < 150; count++) {
      DeadLetter letter =
          DeadLetter.of(
              UUID.randomUUID(),
              null,
              reason,
              "",
              Instant.now().minusSeconds(3600),
              Topics.NOTIFICATIONS,
              null,
              value);
      belfry.kafka().publish(new ProducerRecord<>(Topics.DEAD_LETTERS, Json.write(letter)));
    }
    String all = LETTERS + "?limit=1000&reason=" + reason;

    Waiting.patiently().until(() -> belfry.admin().items(all).size() == 150);

    assertThat(belfry.admin().get(all).bytes().length).isBetween(900_000, 1_100_000);
  }

  @ParameterizedTest
  @CsvSource({
    "provder=apns,            provder",
    "provider=pigeon,         provider",
    "since=yesterday,         since",
    "reason=,                 reason",
    "reason=a&reason=b,       reason",
    "notificationId=a%00b,    notificationId"
  })
  void aWrongFilterIsRefusedByNameRatherThanIgnored(String query, String field) {
    assertThat(app.get(LETTERS + "?" + query).expect(400).path("field").asText()).isEqualTo(field);
    assertThat(app.post(LETTERS + "/replay?" + query).expect(400).path("field").asText())
        .isEqualTo(field);
  }

  private JsonNode refusedOnce(Phone phone) {
    fcm.requestsFor(phone).next(Fault.status(400, "INVALID_ARGUMENT"));
    return fcm.awaitDeadLetter(fcm.send(phone));
  }

  private static int replayed(Api caller, String filter) {
    return caller.post(LETTERS + "/replay", filter).expect(200).path("replayed").asInt();
  }

  private static String byId(JsonNode letter) {
    return "{'ids': ['%s']}".formatted(letter.path("id").asText());
  }

  private static String path(JsonNode letter) {
    return LETTERS + "/" + letter.path("id").asText();
  }
}
