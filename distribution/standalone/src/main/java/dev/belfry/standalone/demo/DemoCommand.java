package dev.belfry.standalone.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Topics;
import dev.belfry.kit.failures.Causes;
import dev.belfry.standalone.client.History;
import dev.belfry.standalone.client.Query;
import dev.belfry.standalone.client.Remote;
import dev.belfry.standalone.client.Table;
import dev.belfry.standalone.client.Target;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.stores.Folders;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Does what a backend and two phones would, against an instance that has the simulator. */
@Command(
    name = "demo",
    sortOptions = false,
    description = "Takes a chat message from Kafka to two simulated phones, and shows each step.")
public final class DemoCommand implements Runnable {
  /** The user of the console's virtual phone, which so gets the message too. */
  private static final String USER = "demo-user";

  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final int KAFKA_PATIENCE_MILLIS = 15_000;

  private record Phone(String platform, String provider, String token) {}

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "Kafka's address, if Belfry was not started in the data folder.")
  @Nullable String kafka;

  @Mixin Target target = new Target();

  @Override
  public void run() {
    Remote belfry = target.asBackend();
    JsonNode simulation = belfry.get(Query.of("/v1/simulator"));
    if (!simulation.path("enabled").asBoolean()) {
      throw Exit.FAILED.because(
          "This Belfry is not wired to the simulator. Start one with `belfry up` and no --config.");
    }
    Map<String, Object> connection = kafkaConnection();

    System.out.println("1. Two phones register for " + USER + " with POST /v1/devices.");
    List<Phone> phones =
        List.of(
            new Phone("ios", "apns", (Folders.randomKey() + Folders.randomKey()).substring(0, 64)),
            new Phone("android", "fcm", "demo:APA91b" + Folders.randomKey().repeat(3)));
    phones.forEach(phone -> register(belfry, phone));

    ObjectNode event = chatMessage(simulation.path("portraitsUrl").asText());
    System.out.println("\n2. A backend publishes to " + Topics.NOTIFICATIONS + ":");
    System.out.println(event.toPrettyString());
    publish(connection, event);
    History history = History.awaitSettled(belfry, event.path("id").asText(), PATIENCE);

    System.out.println("\n3. The providers are asked to deliver these.");
    boolean allReached = true;
    for (Phone phone : phones) {
      allReached &= showPushes(belfry, phone);
    }

    System.out.println("\n4. GET /v1/notifications/{id} tells what became of it.");
    history.print();
    if (!allReached) {
      throw Exit.FAILED.because("It did not reach both phones. The history above says why.");
    }
  }

  /** The installation id makes each run's token replace the last run's. */
  private static void register(Remote belfry, Phone phone) {
    ObjectNode device =
        Json.object()
            .put("user", USER)
            .put("platform", phone.platform())
            .put("provider", phone.provider())
            .put("token", phone.token())
            .put("installationId", "demo-" + phone.platform());
    JsonNode registered = belfry.post(Query.of("/v1/devices"), Json.write(device));
    System.out.printf("  %-8s device %s%n", phone.platform(), Table.text(registered.path("id")));
  }

  private static ObjectNode chatMessage(String portraits) {
    ObjectNode event = Json.object().put("id", "demo-" + Folders.randomKey().substring(0, 8));
    event.put("app", Demo.APP).putObject("to").putArray("users").add(USER);
    event.put("category", "chat-message").put("thread", "conv-456");
    event.put("body", "Who's coming to the gym?").put("link", "myapp://chat/456");
    event
        .putObject("sender")
        .put("id", "user-7")
        .put("name", "Sam")
        .put("avatarUrl", portraits + "sam.jpg");
    return event;
  }

  /** Returns whether there were any. */
  private static boolean showPushes(Remote belfry, Phone phone) {
    JsonNode pushes =
        belfry.get(Query.of("/v1/simulator/pushes").with("token", phone.token())).path("items");
    for (JsonNode push : pushes) {
      System.out.println("\nTo " + phone.platform() + ", through " + phone.provider() + ":");
      push.path("headers")
          .forEachEntry(
              (name, value) -> {
                if (name.startsWith("apns-")) {
                  System.out.println(name + ": " + Table.text(value));
                }
              });
      System.out.println(push.path("body").toPrettyString());
    }
    return !pushes.isEmpty();
  }

  private Map<String, Object> kafkaConnection() {
    if (kafka != null) {
      return Map.of("bootstrap.servers", kafka);
    }
    return target
        .local()
        .map(instance -> instance.settings().kafka().connection())
        .orElseThrow(() -> Exit.BAD_INPUT.because("With --url, give Kafka's address as --kafka."));
  }

  private static void publish(Map<String, Object> connection, JsonNode event) {
    Map<String, Object> properties = new HashMap<>(connection);
    properties.put("max.block.ms", KAFKA_PATIENCE_MILLIS);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(Topics.NOTIFICATIONS, Json.write(event))).get();
    } catch (ExecutionException | KafkaException e) {
      throw Exit.UNREACHABLE.because("Kafka did not take the event: " + Causes.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Exit.FAILED.because("Interrupted.");
    }
  }
}
