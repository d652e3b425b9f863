package dev.belfry.system.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.simulator.Port;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.ops.Collector.Producer;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The services, started from the production overlay's own settings, each with its own rights. */
@Tag("outside")
@Isolated
class ProductionOverlayTest {
  private static final String BACKEND = "example-backend";
  private static ProductionSystem system;

  @BeforeAll
  static void start() throws Exception {
    system = new ProductionSystem();
    system.start();
  }

  @AfterAll
  static void stop() {
    system.close();
  }

  @AfterEach
  void noServiceLackedARight() {
    for (Service service : Service.values()) {
      assertThat(system.sandbox.log(service.module()))
          .doesNotContain("AuthorizationException", "permission denied");
    }
  }

  @Test
  void everyProbePassesAndEveryRouteIsBehindItsService() {
    for (Service service : Service.values()) {
      assertThat(system.pods.probe(service))
          .extracting(Reply::status)
          .containsExactly(200, 200, 200);
      JsonNode routes = system.sandbox.api(service.module(), 8080).get("/q/openapi").expect(200);
      assertThat(routes.path("paths").propertyStream().map(Map.Entry::getKey))
          .isNotEmpty()
          .allSatisfy(
              path -> assertThat(system.manifests.backendOf(path)).isEqualTo(service.module()));
    }
  }

  @Test
  void aBackendsEventIsDeliveredTracedAndReported() throws Exception {
    register("ann", "apns", system.simulator.apns().newToken());
    register("ann", "fcm", system.simulator.fcm().newToken());
    Producer producer = Producer.random();
    String chat =
        "{'id': 'chat', 'to': {'users': ['ann']}, 'body': 'Hi', 'sender': {'name': 'Sam', 'avatarUrl': '%s/portraits/sam.jpg'}}"
            .formatted(system.simulator.url(Port.CONTROL));
    publish(system.secured.client(BACKEND), Topics.NOTIFICATIONS, chat, producer);

    system.awaitCount("chat", Status.ACCEPTED, 2);
    assertThat(system.collector.awaitChain(producer, span -> span.name().equals("send apns")))
        .extracting(span -> span.attributes().get("service.name"))
        .containsExactly(
            "gateway-service",
            "token-service",
            "preference-service",
            "dispatch-service",
            "dispatch-service");
    try (KafkaConsumer<String, String> outcomes = consumer()) {
      outcomes.subscribe(List.of(Topics.OUTCOMES));
      List<String> read = new ArrayList<>();
      Waiting.patiently()
          .pollInSameThread()
          .untilAsserted(
              () -> {
                outcomes.poll(Duration.ofMillis(200)).forEach(record -> read.add(record.value()));
                assertThat(read).anyMatch(outcome -> outcome.contains("\"chat\""));
              });
    }
  }

  @Test
  void whatWaitsOrFailsHasItsRightsToo() {
    String dead = system.simulator.apns().newToken();
    register("bob", "apns", dead);
    system.simulator.apns().forToken(dead).always(Fault.status(410, "Unregistered"));
    send(
        "{'id': 'fall-back', 'to': {'users': ['bob']}, 'body': 'Hi', 'route': {'mode': 'first', 'channels': ['push', 'inbox']}}");

    String refusing = system.simulator.fcm().newToken();
    register("cat", "fcm", refusing);
    system.simulator.fcm().forToken(refusing).next(Fault.status(400, "INVALID_ARGUMENT"));
    system.call("PUT", "/v1/topics/news/members/cat", "{}").expect(204);
    send("{'id': 'replayed', 'to': {'topic': 'news'}, 'body': 'Hi'}");

    send(
        "{'id': 'cancelled', 'to': {'users': ['dan']}, 'body': 'Hi', 'sendAt': '%s'}"
            .formatted(Instant.now().plusSeconds(3600)));
    system.awaitCount("cancelled", Status.SCHEDULED, 1);
    system.call("DELETE", "/v1/notifications/cancelled", "{}").expect(202);

    system.awaitCount("fall-back", Status.ACCEPTED, 1);
    awaitItems("/v1/devices?user=bob&state=retired");
    system
        .call("POST", "/v1/notifications/fall-back/events", "{'type': 'opened', 'user': 'bob'}")
        .expect(202);
    awaitItems("/v1/dead-letters?notificationId=replayed");
    system
        .call("POST", "/v1/dead-letters/replay", "{'notificationId': 'replayed'}")
        .expect(200, 202);
    system.awaitCount("replayed", Status.ACCEPTED, 1);
    system.awaitCount("cancelled", Status.CANCELLED, 1);
    system.call("PUT", "/v1/preferences/cat/badge", "{'count': 3}").expect(200, 204);
    system.simulator.journal().awaitAccepted(refusing, 2);
  }

  @Test
  void logsAreJsonAndAProblemCarriesItsNotificationsId() throws Exception {
    String invalid =
        "{'id': 'logged', 'to': {'users': ['eve']}, 'body': 'Private words', 'ttl': -1}";
    publish(system.secured.client(BACKEND), Topics.NOTIFICATIONS, invalid, Producer.random());
    system.awaitCount("logged", Status.REJECTED, 1);

    String log = system.sandbox.log(Service.GATEWAY.module());
    assertThat(log.lines().map(line -> Json.parse(line.getBytes(UTF_8)).path("mdc")))
        .extracting(
            fields -> fields.path("notificationId").asText(),
            fields -> fields.path("status").asText())
        .contains(tuple("logged", "rejected"));
    assertThat(log).doesNotContain("Private words");
  }

  @Test
  void aBackendKeepsToThePublicTopics() {
    Map<String, Object> backend = system.secured.client(BACKEND);
    assertThatThrownBy(() -> publish(backend, "belfry.deliveries.apns", "{}", Producer.random()))
        .hasCauseInstanceOf(TopicAuthorizationException.class);
    try (KafkaConsumer<String, String> inner = consumer()) {
      assertThatThrownBy(() -> inner.partitionsFor("belfry.recipients"))
          .isInstanceOf(TopicAuthorizationException.class);
    }
    assertThatThrownBy(
            () ->
                publish(
                    system.secured.client("stranger"),
                    Topics.NOTIFICATIONS,
                    "{}",
                    Producer.random()))
        .hasCauseInstanceOf(SaslAuthenticationException.class);
  }

  @Test
  void aServiceKeepsToItsSchema() throws SQLException {
    String role = "belfry_avatar";
    try (Connection database =
            DriverManager.getConnection(
                system.secured.databaseUrl(), role, system.secured.password(role));
        Statement sql = database.createStatement()) {
      sql.execute("SELECT * FROM avatar.timers");
      assertThatThrownBy(() -> sql.execute("SELECT * FROM token.timers"))
          .hasMessageContaining("permission denied");
    }
  }

  @Test
  void kedaCanSeeTheLagOfEachGroupThatItScalesOn() throws Exception {
    JsonNode signIn = system.manifests.all("TriggerAuthentication").get(0).path("spec");
    String user = signIn.at("/configMapTargetRef/0/name").asText();
    user = system.manifests.named("ConfigMap", user).at("/data/username").asText();
    assertThat(system.manifests.all("ScaledObject")).hasSize(Service.values().length);
    try (Admin keda = Admin.create(system.secured.client(user))) {
      for (Service service : Service.values()) {
        JsonNode scaled = system.manifests.named("ScaledObject", service.module()).path("spec");
        assertThat(scaled.at("/scaleTargetRef/name").asText()).isEqualTo(service.module());
        assertThat(scaled.path("triggers")).isNotEmpty();
        for (JsonNode trigger : scaled.findValues("metadata")) {
          String group = trigger.path("consumerGroup").asText();
          assertThat(group).startsWith("belfry." + service.schema() + ".");
          keda.listConsumerGroupOffsets(group).all().get();
          ConsumerGroupDescription readers =
              keda.describeConsumerGroups(List.of(group)).all().get().get(group);
          assertThat(
                  readers.members().stream()
                      .flatMap(member -> member.assignment().topicPartitions().stream()))
              .filteredOn(partition -> partition.topic().equals(trigger.path("topic").asText()))
              .as(group)
              .hasSizeGreaterThanOrEqualTo(scaled.path("maxReplicaCount").asInt());
        }
      }
    }
  }

  private static void register(String user, String provider, String token) {
    system
        .call("POST", "/v1/devices", Map.of("user", user, "provider", provider, "token", token))
        .expect(201);
  }

  private static void send(String notification) {
    system.call("POST", "/v1/notifications", notification).expect(202);
  }

  private static void awaitItems(String path) {
    Waiting.patiently()
        .untilAsserted(
            () -> assertThat(system.get(path).expect(200).path("items")).as(path).isNotEmpty());
  }

  private static void publish(Map<String, Object> client, String topic, String json, Producer trace)
      throws Exception {
    try (var producer =
        new KafkaProducer<>(client, new StringSerializer(), new ByteArraySerializer())) {
      ProducerRecord<String, byte[]> record = new ProducerRecord<>(topic, Documents.bytes(json));
      record.headers().add("traceparent", trace.traceparent().getBytes(UTF_8));
      producer.send(record).get();
    }
  }

  private static KafkaConsumer<String, String> consumer() {
    Map<String, Object> client = system.secured.client(BACKEND);
    client.put("group.id", BACKEND + ".outcomes");
    client.put("auto.offset.reset", "earliest");
    return new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer());
  }
}
