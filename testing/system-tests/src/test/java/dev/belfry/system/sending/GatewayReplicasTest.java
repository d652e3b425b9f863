package dev.belfry.system.sending;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.EventStream;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Waiting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** Two gateways act as one, and a batch that Kafka hands out again changes nothing. */
@ReplicaTest
class GatewayReplicasTest {
  private final Fleet fleet;
  private final AppClient app;
  private final Api first;
  private final Api second;
  private final Phone phone;
  private final ObjectNode chat;

  GatewayReplicasTest(Fleet fleet) {
    this.fleet = fleet;
    this.app = fleet.app("templates");
    this.first = app.at(fleet.replica(Service.GATEWAY, 0));
    this.second = app.at(fleet.replica(Service.GATEWAY, 1));
    this.phone = app.register(Names.unique("user"), Provider.APNS);
    this.chat =
        Documents.json("{'app': 'templates', 'to': {'users': ['%s']}}".formatted(phone.user()));
  }

  @Test
  void bothReplicasStreamWhatEitherChanges() {
    String inbox = "/v1/inbox/" + phone.user();
    try (EventStream one = first.stream(inbox + "/stream");
        EventStream other = second.stream(inbox + "/stream")) {
      String id =
          app.send(chat.put("body", "Hi").set("route", Documents.json("{'channels': ['inbox']}")));
      for (EventStream stream : List.of(one, other)) {
        assertThat(stream.next().json().path("unread").asInt(-1)).isZero();
        assertThat(stream.next().json().path("id").asText()).isEqualTo(id);
        assertThat(stream.next().json().path("unread").asInt()).isOne();
      }

      first.post(inbox + "/read-all").expect(200);

      assertThat(other.next().json().path("unread").asInt(-1)).isZero();
    }
  }

  @Test
  void aSavedTemplateAppliesAtOnceOnTheOtherReplica() {
    String name = Names.unique("template");
    for (int version = 1; version <= 2; version++) {
      first.put("/v1/templates/" + name, Map.of("body", "Version " + version)).expect(200, 201);
      second.post("/v1/notifications", chat.put("template", name)).expect(202);

      assertThat(phone.awaitPushes(version).get(version - 1).body()).contains("Version " + version);
    }
  }

  @Test
  void aRedeliveryIsPassedOnAgainAndAProducersRepeatIsNot() throws Exception {
    String id = Names.unique("id");
    byte[] request = Documents.bytes(chat.put("id", id).put("body", "Hi"));
    try (Admin kafka =
        Admin.create(Map.of("bootstrap.servers", fleet.kafka().bootstrapServers()))) {
      Map<TopicPartition, OffsetAndMetadata> requests = ends(kafka, Topics.NOTIFICATIONS);
      Map<TopicPartition, OffsetAndMetadata> outcomes = ends(kafka, Topics.OUTCOMES);
      // The first copy in each partition is passed over, so that the redelivery comes behind a
      // repeat.
      fleet.replicas(Service.GATEWAY).forEach(Replica::stop);
      Map<TopicPartition, OffsetAndMetadata> pastFirstCopies = Map.of();
      for (int copy = 0; copy < 6; copy++) {
        fleet.kafka().publish(new ProducerRecord<>(Topics.NOTIFICATIONS, copy % 2, null, request));
        if (copy == 1) {
          pastFirstCopies = ends(kafka, Topics.NOTIFICATIONS);
        }
      }
      kafka.alterConsumerGroupOffsets("belfry.gateway.intake", pastFirstCopies).all().get();
      passOnAndFileOnSeparateReplicas(kafka, id);
      fleet.replicas(Service.GATEWAY).forEach(Replica::stop);
      assertThat(passedOn(id)).hasSize(1);

      // As if both had been killed after their work and before their commit.
      kafka.alterConsumerGroupOffsets("belfry.gateway.intake", requests).all().get();
      kafka.alterConsumerGroupOffsets("belfry.gateway.history", outcomes).all().get();
      fleet.restore();
    }

    Waiting.patiently().until(() -> passedOn(id).size() == 2);
    app.awaitCount(app.send(chat.without("id")), Status.ACCEPTED, 1);
    assertThat(passedOn(id)).hasSize(2).containsOnly(passedOn(id).get(0));
    assertThat(phone.pushes()).hasSize(2);
    assertThat(app.events(id)).hasSize(1);
  }

  /** Both gateways are down anyway, so they come back with a part of the jobs each. */
  private void passOnAndFileOnSeparateReplicas(Admin kafka, String id) throws Exception {
    fleet.replica(Service.GATEWAY, 0).start(Map.of("BELFRY_GATEWAY_JOBS", "intake"));
    fleet.replica(Service.GATEWAY, 1).start(Map.of("BELFRY_GATEWAY_JOBS", "api,history"));
    fleet.replicas(Service.GATEWAY).forEach(Replica::awaitReady);

    second.get("/v1/stats").expect(200);
    assertThat(first.get("/v1/stats").expect(503).path("detail").asText())
        .contains("belfry.gateway.jobs");
    Waiting.patiently()
        .until(
            () -> second.get("/v1/notifications/" + id).json().at("/counts/accepted").asInt() == 1);
    for (var job : Map.of("intake", 1, "history", 1, "inbox", 0).entrySet()) {
      String group = "belfry.gateway." + job.getKey();
      assertThat(kafka.describeConsumerGroups(List.of(group)).all().get().get(group).members())
          .as(group)
          .hasSize(job.getValue());
    }
  }

  private List<JsonNode> passedOn(String id) {
    return fleet.kafka().records(InnerTopics.requests(Lane.EXPRESS)).stream()
        .map(record -> new String(record.value(), UTF_8))
        .filter(text -> text.contains(id))
        .<JsonNode>map(
            text -> Documents.json(text).withObjectProperty("message").without("traceparent"))
        .toList();
  }

  private static Map<TopicPartition, OffsetAndMetadata> ends(Admin kafka, String topic)
      throws Exception {
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    kafka
        .listOffsets(
            Map.of(
                new TopicPartition(topic, 0),
                OffsetSpec.latest(),
                new TopicPartition(topic, 1),
                OffsetSpec.latest()))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end.offset())));
    return ends;
  }
}
