package dev.belfry.system.isolation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One record neither stops nor loses the others, and ends in an outcome that its app can see. */
class OneRecordTest extends Shop {
  OneRecordTest(Belfry belfry) {
    super(belfry);
  }

  @ParameterizedTest
  @ValueSource(strings = {Topics.NOTIFICATIONS, Topics.BULK_NOTIFICATIONS})
  void aRecordThatOnlyCompressionLetInIsRejectedWithALetterThatFits(String topic) throws Exception {
    String id = Names.unique("huge");
    ObjectNode request = Json.object();
    IntStream.range(0, 330_000)
        .mapToObj(n -> "user-" + n)
        .forEach(request.putObject("to").putArray("users")::add);
    byte[] value = Json.write(request.put("body", "Hi").put("id", id).put("app", "shop"));
    Map<String, Object> gzip =
        Map.of(
            "bootstrap.servers",
            belfry.kafka().bootstrapServers(),
            "compression.type",
            "gzip",
            "max.request.size",
            10_000_000);
    try (var producer =
        new KafkaProducer<>(gzip, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(topic, value)).get();
    }

    assertThat(shop.awaitOutcome(id, Status.REJECTED).path("detail").asText()).contains("512 KiB");
    JsonNode letter = awaitLetter(id);
    assertThat(letter.path("replayable").asBoolean(true)).isFalse();
    assertThat(letter.path("size").asInt()).isEqualTo(value.length);
    assertThat(letter.has("offset")).isTrue();
    bankIsServed();
  }

  @Test
  void whatTheLaterTopicsCouldNotCarryIsRefused() {
    String name = Names.unique("template");
    shop.put("/v1/templates/" + name, Map.of("body", "{{a}}".repeat(128))).expect(201);
    ObjectNode request = to(user, "{}").put("template", name).without("body");
    request.putObject("variables").put("a", "😀".repeat(1000));
    request.putObject("data").put("d", "😀".repeat(60_000));

    assertThat(shop.post("/v1/notifications", request).expect(400).path("detail").asText())
        .contains("900 KiB");
    assertThat(shop.awaitOutcome(shop.publish(request), Status.REJECTED).path("detail").asText())
        .contains("900 KiB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"10e2147483647", "1e99999999999", "{\"a\":1,\"a\":2}", "[1,"})
  void jsonThatCannotBeReadIsRejectedInItsOwnAppsHistory(String odd) {
    String id = Names.unique("odd");
    belfry
        .kafka()
        .publish(
            "{\"app\":\"shop\",\"id\":\"%s\",\"to\":{\"users\":[\"%s\"]},\"body\":\"Hi\",\"data\":{\"n\":%s}}"
                .formatted(id, user, odd)
                .getBytes(UTF_8));

    shop.awaitOutcome(id, Status.REJECTED);
  }

  @Test
  void aRequestThatWasRememberedAndThenSetApartIsSentByItsReplay() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    String id = Names.unique("remembered");
    ObjectNode request =
        to("", "{}").put("id", id).set("to", Documents.tree(Map.of("topic", user)));
    shop.put("/v1/topics/" + user + "/members/" + user).expect(204);
    try (AutoCloseable bug = tables.refusing("gateway.tallies", "notification_id = '" + id + "'")) {
      shop.send(request);
      shop.awaitOutcome(id, Status.FAILED);
    }

    shop.post("/v1/dead-letters/replay", Map.of("ids", List.of(awaitLetter(id).path("id"))))
        .expect(200);

    phone.awaitPush();
  }

  @Test
  void aTimerThatCrashesItsHandlerEndsInAnOutcomeAndALetter() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    String broken = shop.send(to(user, tomorrow()).set("data", Documents.tree("{'n': 12345}")));
    String sound = shop.send(to(user, tomorrow()));
    shop.awaitOutcome(broken, Status.SCHEDULED);
    shop.awaitOutcome(sound, Status.SCHEDULED);

    tables.run(
        "UPDATE gateway.timers SET due_at = now(), payload = replace(payload, '\"n\":12345', '\"n\":1.0E+2147483648') WHERE user_id = ?",
        user);

    assertThat(shop.awaitOutcome(broken, Status.FAILED).path("reason").asText())
        .isEqualTo("internal-error");
    assertThat(awaitLetter(broken).path("user").asText()).isEqualTo(user);
    shop.awaitOutcome(sound, Status.ACCEPTED);
    assertThat(phone.pushes()).hasSize(1);
    assertThat(tables.number("SELECT count(*) FROM gateway.timers WHERE user_id = ?", user))
        .isZero();
  }

  @Test
  void aRouteMovesOnWhenItsDeliveryIsSetApart() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    Phone number = shop.register(user, Provider.SMS);
    String id = Names.unique("routed");
    try (AutoCloseable bug =
        tables.refusing("dispatch.collapse_keys", "notification_id = '" + id + "'")) {
      shop.send(
          to(user, "{'collapseKey': 'k', 'route': {'mode': 'first', 'channels': ['push', 'sms']}}")
              .put("id", id));

      number.awaitPush();
    }
    assertThat(awaitLetter(id).path("deviceId").asText()).isEqualTo(phone.id());
  }
}
