package dev.belfry.system.sending;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Request;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests over HTTP: what is taken, what is refused, and who may send. */
@SystemTest
class SendingTest {
  private static final String SEND = "/v1/notifications";

  private final Belfry belfry;
  private final AppClient app;
  private final Phone phone;

  SendingTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("sending");
    this.phone = app.register(Names.unique("user"), Provider.APNS);
  }

  @Test
  void aRequestReachesEveryDeviceAndTheHistoryShowsIt() {
    Phone android = app.register(phone.user(), Provider.FCM);

    String id = app.send(chat("Tom & Jerry's <3 🎉").put("category", "chat"));

    assertThat(phone.awaitPush().json().at("/aps/alert/body").asText())
        .isEqualTo("Tom & Jerry's <3 🎉");
    assertThat(android.awaitPush().json().at("/message/data/notificationId").asText())
        .isEqualTo(id);
    JsonNode history = app.awaitCount(id, Status.ACCEPTED, 2);
    assertThat(history.path("counts")).hasSize(1);
    assertThat(history.path("events").findValuesAsText("deviceId"))
        .containsExactlyInAnyOrder(phone.id(), android.id());
    assertThat(history.at("/request/category").asText()).isEqualTo("chat");
    assertThat(history.toString()).doesNotContain("Jerry", phone.token());
  }

  @Test
  void aGzippedArrayIsSentInItsOrder() throws IOException {
    List<ObjectNode> batch = IntStream.range(0, 20).mapToObj(n -> chat("n" + n)).toList();

    JsonNode reply =
        app.with("Content-Encoding", "gzip").post(SEND, gzip(Documents.bytes(batch))).expect(202);

    List<String> ids = reply.path("items").findValuesAsText("id");
    assertThat(phone.awaitPushes(20))
        .extracting(
            push ->
                push.json().at("/data/notificationId").asText()
                    + push.json().at("/aps/alert/body").asText())
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 20).mapToObj(n -> ids.get(n) + "n" + n).toList());
  }

  @Test
  void anArrayIsRefusedWholeForOneFault() {
    JsonNode problem =
        app.post(SEND, List.of(chat("good"), chat("bad").put("ttl", -1))).expect(400);

    assertThat(problem.path("field").asText()).isEqualTo("[1].ttl");
    assertOnlyANewOneArrives();
  }

  @Test
  void aRepeatedIdSendsNothingWhicheverWayItComes() {
    String id = Names.unique("order/7:a b");
    app.post(SEND, List.of(chat("first").put("id", id), chat("in the batch").put("id", id)))
        .expect(202);
    app.awaitCount(id, Status.ACCEPTED, 1);

    assertThat(app.send(chat("over HTTP").put("id", id))).isEqualTo(id);
    app.publish(chat("over Kafka").put("id", id));
    app.awaitCount(app.send(chat("last")), Status.ACCEPTED, 1);

    assertThat(phone.pushes())
        .extracting(push -> push.json().at("/aps/alert/body").asText())
        .containsExactly("first", "last");
  }

  @Test
  void anotherAppMayUseTheSameId() {
    AppClient other = belfry.app("sending-other");
    Phone theirs = other.register(phone.user(), Provider.APNS);
    String id = app.send(chat("ours"));
    phone.awaitPush();

    other.send(chat("theirs").put("id", id));

    assertThat(theirs.awaitPush().body()).contains("theirs");
    assertThat(other.awaitCount(id, Status.ACCEPTED, 1).path("events").findValuesAsText("deviceId"))
        .containsExactly(theirs.id());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'titel': 'x'}                       | titel
      {'to': {'users': []}}                | to.users
      {'urgency': 'asap'}                  | urgency
      {'data': {'from': 'x'}}              | data.from
      {'data': {'message_type': 'x'}}      | data.message_type
      {'data': {'google.x': 'x'}}          | data.google.x
      {'sendAt': '2200-01-01T00:00:00Z'}   | sendAt
      {'sendAtLocal': '2200-01-01T09:00'}  | sendAtLocal
      {'template': 'no-such'}              | template
      """)
  void aBadFieldIsNamed(String fault, String field) {
    Reply reply = app.post(SEND, chat("Hi").setAll(Documents.json(fault)));

    assertThat(reply.expect(400).path("field").asText()).isEqualTo(field);
    assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
  }

  @Test
  void aDataKeyThatOnlyBeginsLikeAReservedOnePasses() {
    Phone android = app.register(phone.user(), Provider.FCM);

    app.send(chat("Hi").set("data", Documents.json("{'fromUser': 7}")));

    assertThat(android.awaitPush().json().at("/message/data/fromUser").textValue()).isEqualTo("7");
  }

  @Test
  void limitsHoldAfterGunzipToo() throws IOException {
    Api zipping = app.with("Content-Encoding", "gzip");

    app.post(SEND, chat("x".repeat(512 << 10))).expect(413);
    assertThat(
            app.post(SEND, List.of(chat("x".repeat(513 << 10)))).expect(413).path("field").asText())
        .isEqualTo("[0]");
    zipping.post(SEND, gzip(new byte[20 << 20])).expect(413);
    zipping.post(SEND, Documents.bytes(chat("not zipped"))).expect(400);
    app.post(SEND, Collections.nCopies(501, chat("Hi"))).expect(400);
    app.post(SEND, List.of()).expect(400);
    app.post(SEND, "[".repeat(5000).getBytes(UTF_8)).expect(400);
    app.post(SEND, new byte[0]).expect(400);
    assertOnlyANewOneArrives();
  }

  @Test
  void theLargestRequestPassesWithTheIdThatItIsGiven() {
    int room = (512 << 10) - Documents.bytes(chat("")).length;

    app.awaitCount(app.send(chat("x".repeat(room))), Status.ACCEPTED, 1);
  }

  @Test
  void onlyTheAppsBackendOrTheOperatorMaySend() {
    belfry.anonymous().post(SEND, chat("Hi")).expect(401);
    app.asUser(phone.user()).post(SEND, chat("Hi")).expect(403);
    belfry.app("sending-other").post(SEND, chat("Hi").put("app", app.name())).expect(403);
    belfry.admin().post(SEND, chat("Hi").put("app", "no-such")).expect(400);
    assertOnlyANewOneArrives();

    belfry.admin().post(SEND, chat("Hi").put("app", app.name())).expect(202);
    belfry.admin(app.name()).post(SEND, chat("Hi")).expect(202);
    assertThat(phone.awaitPushes(3)).hasSize(3);
  }

  @Test
  void theTraceContextTravelsWithTheRequest() {
    String trace = "0af7651916cd43dd8448eb211c80319c";

    String id =
        app.with("traceparent", "00-" + trace + "-b7ad6b7169203331-01")
            .post(SEND, chat("Hi"))
            .expect(202)
            .path("id")
            .asText();

    phone.awaitPush();
    assertThat(belfry.kafka().records(InnerTopics.requests(Lane.EXPRESS)))
        .filteredOn(record -> new String(record.value(), UTF_8).contains(id))
        .singleElement()
        .satisfies(
            record ->
                assertThat(Json.read(record.value(), Request.class).message().traceparent())
                    .contains(trace));
  }

  private void assertOnlyANewOneArrives() {
    app.awaitCount(app.send(chat("marker")), Status.ACCEPTED, 1);
    assertThat(phone.pushes()).hasSize(1);
  }

  private ObjectNode chat(String body) {
    return Documents.json("{'to': {'users': ['%s']}}".formatted(phone.user())).put("body", body);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(plain);
    }
    return zipped.toByteArray();
  }
}
