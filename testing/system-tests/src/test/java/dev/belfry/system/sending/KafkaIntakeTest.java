package dev.belfry.system.sending;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** What a producer may write to the public topic, good and bad. */
@SystemTest
class KafkaIntakeTest {
  private final Belfry belfry;
  private final AppClient app;
  private final Phone phone;
  private final ObjectNode chat;

  KafkaIntakeTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("sending");
    this.phone = app.register(Names.unique("user"), Provider.APNS);
    this.chat =
        Documents.json(
            "{'app': 'sending', 'to': {'users': ['%s']}, 'body': 'Hi'}".formatted(phone.user()));
  }

  @Test
  void eventsWithoutAnIdAreEachGivenTheirOwn() {
    belfry.kafka().publish(chat);
    belfry.kafka().publish(chat);

    List<String> ids =
        phone.awaitPushes(2).stream()
            .map(push -> push.json().at("/data/notificationId").asText())
            .toList();

    assertThat(ids)
        .doesNotHaveDuplicates()
        .allSatisfy(id -> app.awaitCount(id, Status.ACCEPTED, 1));
  }

  @Test
  void aProducersWrongClockDoesNotExpireIt() {
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                Topics.NOTIFICATIONS, null, 1L, null, Documents.bytes(chat.put("ttl", 120))));

    assertThat(phone.awaitPush().body()).contains("Hi");
  }

  @Test
  void badRecordsBecomeDeadLettersWithTheirBytesAndThePartitionMovesOn() {
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Bad(String key, byte[] value, String reason, String detail) {
      Bad(byte[] value, String reason, String detail) {
        this(Names.unique("key"), value, reason, detail);
      }
    }
    List<Bad> records =
        List.of(
            new Bad("{\"to\": ".getBytes(UTF_8), "invalid-request", "not valid JSON"),
            new Bad(null, "invalid-request", "null value"),
            new Bad(new byte[0], "invalid-request", "empty"),
            new Bad(new byte[] {(byte) 0xff, 0, (byte) 0xc3, 7}, "invalid-request", "JSON"),
            new Bad(Documents.bytes(List.of(chat)), "invalid-request", "must be a JSON object"),
            new Bad(
                Documents.bytes(chat.deepCopy().put("app", "no-such")), "unknown-app", "no-such"),
            new Bad(
                Documents.bytes(chat.deepCopy().without("app")), "unknown-app", "no default app"),
            new Bad(
                Documents.bytes(chat.deepCopy().put("id", "a\0b")),
                "invalid-request",
                "id must not"),
            new Bad(
                Documents.bytes(chat.deepCopy().put("body", "x".repeat(513 << 10))),
                "invalid-request",
                "512 KiB"));

    records.forEach(
        bad ->
            belfry
                .kafka()
                .publish(
                    new ProducerRecord<>(
                        Topics.NOTIFICATIONS, bad.key().getBytes(UTF_8), bad.value())));
    app.awaitCount(app.publish(chat), Status.ACCEPTED, 1);

    assertThat(phone.pushes()).hasSize(1);
    for (Bad bad : records) {
      DeadLetter letter = belfry.kafka().awaitDeadLetter(each -> bad.key().equals(each.key()));
      assertThat(letter.originalBytes()).isEqualTo(bad.value());
      assertThat(letter.reason()).isEqualTo(bad.reason());
      assertThat(letter.detail()).contains(bad.detail());
      assertThat(letter.topic()).isEqualTo(Topics.NOTIFICATIONS);
    }
  }

  @Test
  void aRejectedIdIsInTheHistoryAndMayBeSentAgain() {
    String id = app.publish(chat.deepCopy().set("data", Documents.json("{'from': 'Sam'}")));

    JsonNode rejected = app.awaitOutcome(id, Status.REJECTED);
    assertThat(rejected.path("detail").asText()).contains("data.from");
    assertThat(rejected.path("user").asText()).isEqualTo(phone.user());
    assertThat(app.history(id).path("counts")).isEqualTo(Documents.json("{'rejected': 1}"));

    app.publish(chat.put("id", id));
    assertThat(app.awaitCount(id, Status.ACCEPTED, 1).path("counts")).hasSize(1);
  }
}
