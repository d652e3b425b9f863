package dev.belfry.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The history of a notification, of a user and of an app. */
@SystemTest
class HistoryTest {
  private final Belfry belfry;
  private final AppClient app;
  private final Phone phone;

  HistoryTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("sending");
    this.phone = app.register(Names.unique("user"), Provider.APNS);
  }

  @Test
  void aRetryStaysInTheEventsButNotInTheCounts() {
    belfry.simulator().apns().forToken(phone.token()).next(Fault.status(429, "TooManyRequests"));

    String id = send(List.of(phone.user()));

    JsonNode history = app.awaitCount(id, Status.ACCEPTED, 1);
    assertThat(history.path("counts")).hasSize(1);
    assertThat(history.path("events").findValuesAsText("status"))
        .containsExactly("retrying", "accepted");
  }

  @Test
  void aLargeAudienceIsCountedAndPaged() {
    List<String> users =
        new ArrayList<>(Stream.generate(() -> Names.unique("user")).limit(249).toList());
    users.add(phone.user());
    belfry.simulator().apns().forToken(phone.token()).next(Fault.status(429, "TooManyRequests"));

    String id = send(users);

    awaitCounts(id, "{'accepted': 1, 'suppressed': 249}");
    assertThat(app.history(id).path("events")).hasSize(100);
    assertThat(app.events(id)).hasSize(251).doesNotHaveDuplicates();
    assertThat(app.get(path(id) + "?user=" + phone.user()).expect(200).path("counts"))
        .isEqualTo(Documents.json("{'accepted': 1}"));

    Outcome again = belfry.kafka().awaitOutcome(id, Status.ACCEPTED);
    publish(again);
    publish(Outcome.of(again, Status.ACCEPTED, Instant.now()));
    app.asUser(phone.user()).post(path(id) + "/events", "{'type': 'opened'}").expect(202);
    awaitCounts(id, "{'accepted': 1, 'suppressed': 249, 'opened': 1}");
    assertThat(app.events(id)).hasSize(252);
  }

  @Test
  void aPageMayEndInTheMiddleOfARecipient() {
    app.register(phone.user(), Provider.FCM);
    app.register(phone.user(), Provider.APNS);
    String id = send(List.of(phone.user()));
    JsonNode whole = app.awaitCount(id, Status.ACCEPTED, 3).path("events");

    JsonNode first = app.get(path(id) + "?limit=2").expect(200);
    JsonNode second =
        app.get(path(id) + "?limit=2&cursor=" + first.path("next").asText()).expect(200);

    assertThat(first.path("events")).containsExactly(whole.get(0), whole.get(1));
    assertThat(second.path("events")).containsExactly(whole.get(2));
    assertThat(second.path("next").isNull()).isTrue();
  }

  @Test
  void aUsersHistoryAndTheAppsAreNewestFirst() {
    List<String> newestFirst = new ArrayList<>();
    for (int count = 0; count < 3; count++) {
      newestFirst.add(0, send(List.of(phone.user())));
      app.awaitCount(newestFirst.get(0), Status.ACCEPTED, 1);
    }

    assertThat(ids(app.items("/v1/notifications?limit=2&user=" + phone.user())))
        .isEqualTo(newestFirst);
    assertThat(ids(app.asUser(phone.user()).items("/v1/notifications"))).isEqualTo(newestFirst);
    List<JsonNode> all = app.items("/v1/notifications?limit=7");
    assertThat(ids(all)).containsSubsequence(newestFirst).doesNotHaveDuplicates();
    assertThat(all.get(ids(all).indexOf(newestFirst.get(0))).at("/counts/accepted").asInt())
        .isOne();
  }

  @Test
  void theLongestIdsAreKept() {
    Random random = new Random(7);
    Function<Integer, String> wide =
        length ->
            random
                .ints(length, 0x20000, 0x2A000)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    String user = wide.apply(512);

    String id =
        app.send(Map.of("id", wide.apply(200), "to", Map.of("users", List.of(user)), "body", "Hi"));

    assertThat(app.awaitOutcome(id, Status.SUPPRESSED).path("user").asText()).isEqualTo(user);
    assertThat(ids(app.items("/v1/notifications?user=" + Api.encode(user)))).containsExactly(id);
  }

  @Test
  void nobodySeesWhatIsNotTheirs() {
    String stranger = Names.unique("user");
    String id = send(List.of(phone.user(), Names.unique("user")));
    awaitCounts(id, "{'accepted': 1, 'suppressed': 1}");

    JsonNode own = app.asUser(phone.user()).get(path(id)).expect(200);
    assertThat(own.path("events").findValuesAsText("user")).containsExactly(phone.user());
    assertThat(own.path("counts")).hasSize(1);
    assertThat(own.has("request")).isFalse();
    app.asUser(stranger).get(path(id)).expect(404);
    app.asUser(stranger).get(path(id) + "?user=" + phone.user()).expect(403);
    app.asUser(stranger).get("/v1/notifications?user=" + phone.user()).expect(403);
    app.asUser(stranger).post(path(id) + "/events", "{'type': 'opened'}").expect(404);
    app.asUser(stranger)
        .post(path(id) + "/events", Map.of("type", "opened", "user", phone.user()))
        .expect(403);
    AppClient other = belfry.app("sending-other");
    other.get(path(id)).expect(404);
    other.post(path(id) + "/events", "{'type': 'opened'}").expect(404);
    assertThat(other.items("/v1/notifications?user=" + phone.user())).isEmpty();
  }

  @Test
  void aDevicesReportsCountOnceBesideTheDelivery() {
    String id = send(List.of(phone.user()));
    app.awaitCount(id, Status.ACCEPTED, 1);
    Api device = app.asUser(phone.user());

    device
        .post(path(id) + "/events", Map.of("type", "received", "deviceId", phone.id()))
        .expect(202);
    device
        .post(path(id) + "/events", Map.of("type", "RECEIVED", "deviceId", phone.id()))
        .expect(202);
    app.post(path(id) + "/events", "{'type': 'opened'}").expect(202);

    awaitCounts(id, "{'accepted': 1, 'received': 1, 'opened': 1}");
    assertThat(app.events(id))
        .hasSize(3)
        .allMatch(event -> event.path("user").asText().equals(phone.user()));
    assertThat(app.awaitOutcome(id, Status.RECEIVED).path("provider").asText()).isEqualTo("apns");
    assertThat(
            device
                .post(path(id) + "/events", "{'type': 'accepted'}")
                .expect(400)
                .path("field")
                .asText())
        .isEqualTo("type");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?limit=0",
        "?cursor=abc",
        "?state=soon",
        "?user=a%00b",
        "/x?cursor=e30",
        "/a%00b"
      })
  void aBadQueryIsRefused(String rest) {
    assertThat(app.get("/v1/notifications" + rest).expect(400).has("field")).isTrue();
  }

  private String send(List<String> users) {
    return app.send(Map.of("to", Map.of("users", users), "body", "Hi"));
  }

  private void publish(Outcome outcome) {
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                Topics.OUTCOMES, InnerTopics.key(outcome).getBytes(UTF_8), Json.write(outcome)));
  }

  private void awaitCounts(String id, String counts) {
    Waiting.patiently()
        .untilAsserted(
            () -> assertThat(app.history(id).path("counts")).isEqualTo(Documents.json(counts)));
  }

  private static String path(String id) {
    return "/v1/notifications/" + id;
  }

  private static List<String> ids(List<JsonNode> items) {
    return items.stream().map(item -> item.path("id").asText()).toList();
  }
}
