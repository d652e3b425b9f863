package dev.belfry.system.api;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.contract.Urgency;
import dev.belfry.contract.WireName;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** The AsyncAPI document and the JSON Schemas, against real records. */
@SystemTest
class AsyncApiTest {
  private final Belfry belfry;
  private final JsonNode document;
  private final Schemas schemas;

  AsyncApiTest(Belfry belfry) {
    this.belfry = belfry;
    this.document = belfry.anonymous().get("/docs/asyncapi.json").expect(200);
    this.schemas = new Schemas(document);
  }

  @Test
  void namesThePublicTopicsAndServesTheSameSchemasAlone() {
    document.findParents("$ref").forEach(schemas::resolve);
    assertThat(document.path("channels").findValuesAsText("address"))
        .containsExactly(
            Topics.NOTIFICATIONS, Topics.BULK_NOTIFICATIONS, Topics.OUTCOMES, Topics.DEAD_LETTERS);
    Map.of(
            "notification",
            Topics.NOTIFICATIONS,
            "outcome",
            Topics.OUTCOMES,
            "dead-letter",
            Topics.DEAD_LETTERS)
        .forEach(
            (name, topic) -> {
              ObjectNode alone =
                  (ObjectNode)
                      belfry.anonymous().get("/docs/schemas/" + name + ".json").expect(200);
              assertThat(Schemas.flaws(alone)).isEmpty();
              alone.remove("$schema");
              assertThat(alone).isEqualTo(payload(topic));
            });
  }

  @Test
  void listsEveryFieldAndWordOfTheContract() {
    Map.of(
            Topics.NOTIFICATIONS,
            Notification.class,
            Topics.OUTCOMES,
            Outcome.class,
            Topics.DEAD_LETTERS,
            DeadLetter.class)
        .forEach(
            (topic, type) ->
                assertThat(
                        payload(topic).path("properties").propertyStream().map(Map.Entry::getKey))
                    .containsExactlyInAnyOrderElementsOf(
                        Stream.of(type.getRecordComponents())
                            .map(field -> field.getName())
                            .toList()));
    assertWords(Topics.NOTIFICATIONS, "kind", Kind.values());
    assertWords(Topics.NOTIFICATIONS, "urgency", Urgency.values());
    assertWords(Topics.OUTCOMES, "status", Status.values());
    assertWords(Topics.OUTCOMES, "provider", Provider.values());
    assertWords(Topics.DEAD_LETTERS, "provider", Provider.values());
  }

  /** Whatever the other tests have published by then is checked too. */
  @Test
  void realOutcomesAndDeadLettersFitTheirSchemas() {
    AppClient app = belfry.app("api-topics");
    Phone phone = app.register("ann", Provider.APNS);
    belfry
        .simulator()
        .apns()
        .forToken(phone.token())
        .next(Fault.status(503, "ServiceUnavailable"), Fault.status(400, "BadPriority"));
    String refused = app.publish("{'to': {'users': ['ann', 'nobody']}, 'body': 'Hi'}");
    String invalid = app.publish("{'to': {'users': ['ann']}, 'ttl': -1}");
    belfry.kafka().awaitOutcome(refused, Status.FAILED);
    belfry
        .kafka()
        .awaitOutcome(app.publish("{'to': {'users': ['ann']}, 'body': 'Hi'}"), Status.ACCEPTED);
    for (String id : List.of(refused, invalid)) {
      belfry.kafka().awaitDeadLetter(letter -> id.equals(letter.notificationId()));
    }

    for (String topic : List.of(Topics.OUTCOMES, Topics.DEAD_LETTERS)) {
      // One record of each shape stands for the thousands that a broadcast leaves.
      Map<String, JsonNode> shapes = new HashMap<>();
      for (ConsumerRecord<byte[], byte[]> record : belfry.kafka().records(topic)) {
        JsonNode value = Json.read(record.value(), JsonNode.class);
        String fields = value.propertyStream().map(Map.Entry::getKey).collect(joining(","));
        shapes.put(
            fields + value.path("status") + value.path("reason") + value.path("provider"), value);
      }
      assertThat(shapes.values())
          .hasSizeGreaterThanOrEqualTo(2)
          .allSatisfy(value -> assertThat(schemas.faults(payload(topic), value)).isEmpty());
    }
  }

  private JsonNode payload(String topic) {
    return schemas.resolve(
        document
            .path("channels")
            .valueStream()
            .filter(channel -> channel.path("address").asText().equals(topic))
            .findFirst()
            .orElseThrow()
            .findValue("payload"));
  }

  private void assertWords(String topic, String field, WireName[] words) {
    assertThat(payload(topic).at("/properties/" + field + "/enum"))
        .map(JsonNode::asText)
        .containsExactlyInAnyOrderElementsOf(Stream.of(words).map(WireName::wire).toList());
  }
}
