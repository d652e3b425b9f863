package dev.belfry.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.contract.pipeline.InnerTopics;
import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.contract.pipeline.Recipient;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Stores;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stage's promises, on a real broker. */
class StageTest {
  @TempDir static Path folder;
  private static Stores stores;
  private static Settings settings;
  private static Publisher publisher;
  private static Admin admin;

  private String topic = "test-" + UUID.randomUUID();
  private final List<Worker> workers = new ArrayList<>();
  private final List<String> handled = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void startKafka() throws Exception {
    stores = Stores.in(folder, Ports.free());
    stores.kafka().start();
    Map<String, String> environment = new HashMap<>(stores.kafka().settings());
    environment.put("BELFRY_KAFKA_SESSION_TIMEOUT", "3s");
    settings = SettingsLoader.load(environment);
    publisher = new Publisher(settings, new SimpleMeterRegistry(), Clock.systemUTC());
    admin = Admin.create(settings.kafka().connection());
    create(Topics.DEAD_LETTERS, 1);
    create(Topics.OUTCOMES, 1);
  }

  @AfterAll
  static void stopKafka() {
    admin.close();
    stores.close();
  }

  @AfterEach
  void stopWorkers() {
    workers.forEach(Worker::stop);
    workers.forEach(worker -> assertThat(worker.awaitEnd(Duration.ofSeconds(30))).isTrue());
  }

  @Test
  void aRecordThatCrashesTheStageIsDeadLetteredAlone() throws Exception {
    create(topic, 1);
    List<String> records = publish(0, 200);
    start(
        (batch, outbox) -> {
          if (batch.contains("137")) {
            throw new IllegalStateException("a bug");
          }
          handled.addAll(batch);
        });

    patiently().until(() -> committed() == 200);

    assertThat(handled)
        .containsExactlyInAnyOrderElementsOf(
            records.stream().filter(record -> !record.equals("137")).toList());
    assertThat(deadLetters())
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.original()).isEqualTo("137");
              assertThat(letter.detail()).contains("a bug");
            });
  }

  @Test
  void oneInABundleThatCrashesTheStageIsDeadLetteredAloneAndTheOffsetWaitsForTheRest()
      throws Exception {
    topic = InnerTopics.deliveries(Provider.APNS, Lane.BULK);
    create(topic, 1);
    Message message = Carriers.message("news", "Hi");
    List<Delivery> deliveries =
        IntStream.range(0, 40).mapToObj(n -> Carriers.delivery(message, "user-" + n)).toList();
    publisher.publish(outbox -> outbox.sendAll(deliveries));
    CompletableFuture<Void> last = new CompletableFuture<>();
    start(
        Stage.of(
            "bundles",
            Lane.BULK,
            topic,
            Delivery.class,
            (batch, outbox) -> {
              if (batch.contains(deliveries.get(3)) || batch.contains(deliveries.get(7))) {
                throw new IllegalStateException("a bug");
              }
              if (batch.contains(deliveries.get(39))) {
                outbox.waitFor(last);
              }
              batch.forEach(delivery -> handled.add(delivery.user()));
            }));

    patiently().until(() -> handled.size() == 38);
    patiently().during(Duration.ofSeconds(1)).until(() -> committed() == 0);
    last.complete(null);
    patiently().until(() -> committed() == 1);
    assertThat(handled).hasSize(38).doesNotHaveDuplicates();
    List<DeadLetter> letters = deadLetters();
    assertThat(letters).extracting(DeadLetter::id).doesNotHaveDuplicates();
    assertThat(letters)
        .extracting(
            letter -> Json.read(letter.original().getBytes(UTF_8), Delivery.class), DeadLetter::key)
        .containsExactly(
            tuple(deliveries.get(3), "demo/user-3"), tuple(deliveries.get(7), "demo/user-7"));
  }

  @Test
  void bundlesKeepEachUsersOrderAndTheBoundOfABatch() throws Exception {
    topic = InnerTopics.recipients(Lane.BULK);
    create(topic, 5);
    List<Recipient> sent = new ArrayList<>();
    for (String id : List.of("first", "second", "third")) {
      Message message = Carriers.message(id, "Hi");
      List<Recipient> crowd =
          IntStream.range(0, 1000)
              .mapToObj(n -> Carriers.recipient(message, "user-" + n, 1))
              .toList();
      publisher.publish(
          outbox -> {
            if (id.equals("second")) {
              crowd.forEach(outbox::send);
            } else {
              outbox.sendAll(crowd);
            }
          });
      sent.addAll(crowd);
    }
    List<List<Recipient>> batches = new CopyOnWriteArrayList<>();
    start(
        Stage.<Recipient>of(
                "bundles", Lane.BULK, topic, Recipient.class, (batch, outbox) -> batches.add(batch))
            .bounded(150, 300));

    patiently().until(() -> batches.stream().mapToInt(List::size).sum() >= sent.size());
    assertThat(batches).allMatch(batch -> batch.size() <= 150);
    assertThat(batches.stream().flatMap(List::stream).collect(groupingBy(Recipient::key)))
        .isEqualTo(sent.stream().collect(groupingBy(Recipient::key)));
    Map<String, Set<Integer>> partitions = new HashMap<>();
    for (ConsumerRecord<String, byte[]> record : records(topic, 5)) {
      for (JsonNode user : Json.parse(record.value()).findValues("user")) {
        partitions.computeIfAbsent(user.asText(), first -> new HashSet<>()).add(record.partition());
      }
    }
    assertThat(partitions.values()).hasSize(1000).allMatch(ofUser -> ofUser.size() == 1);
  }

  @Test
  void anOutageIsWaitedOutAndCostsNoRecordItsTurn() throws Exception {
    create(topic, 1);
    List<String> records = publish(0, 1);
    AtomicInteger tries = new AtomicInteger();
    // More often than a record may crash its stage.
    Worker worker =
        start(
            (batch, outbox) -> {
              if (tries.incrementAndGet() <= 4) {
                throw new Outage("The database is away", null);
              }
              handled.addAll(batch);
            });
    patiently().until(() -> tries.get() > 0);
    records.addAll(publish(1, 50));

    patiently().until(() -> committed() == 50);

    assertThat(handled).isEqualTo(records);
    assertThat(deadLetters()).isEmpty();
    assertThat(worker.alive()).isTrue();
  }

  @Test
  void noOffsetIsCommittedPastAnEffectThatHasNotEnded() throws Exception {
    create(topic, 1);
    CompletableFuture<Void> slow = new CompletableFuture<>();
    start(
        (batch, outbox) -> {
          if (batch.contains("1")) {
            outbox.waitFor(slow);
          }
          handled.addAll(batch);
        });
    for (int record = 0; record < 3; record++) {
      String last = publish(record, record + 1).get(0);
      patiently().until(() -> handled.contains(last));
    }

    patiently().during(Duration.ofSeconds(1)).until(() -> committed() == 1);
    slow.complete(null);
    patiently().until(() -> committed() == 3);
  }

  @Test
  void aReplicaThatJoinsAndOneThatStopsRepeatNothing() throws Exception {
    create(topic, 4);
    Executor later = CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS);
    Stage.Handler<String> slowly =
        (batch, outbox) ->
            outbox.waitFor(CompletableFuture.runAsync(() -> handled.addAll(batch), later));
    AtomicInteger published = new AtomicInteger();
    Callable<List<String>> more = () -> publish(published.get(), published.addAndGet(20));
    AtomicBoolean secondWorks = new AtomicBoolean();

    Worker first = start(slowly);
    patiently().until(more, unused -> !handled.isEmpty());
    start(
        (batch, outbox) -> {
          secondWorks.set(true);
          slowly.handle(batch, outbox);
        });
    patiently().until(more, unused -> secondWorks.get());
    first.stop();
    patiently().until(more, unused -> first.awaitEnd(Duration.ZERO));
    patiently().until(() -> committed() == published.get());

    assertThat(handled).hasSize(published.get()).doesNotHaveDuplicates();
  }

  @Test
  void aConsumerThatHasStoppedIsNotAlive() throws Exception {
    create(topic, 1);
    Worker worker =
        start(
            (batch, outbox) -> {
              throw new LinkageError("planted by the test");
            });
    patiently().until(worker::ready);
    assertThat(worker.alive()).isTrue();

    publish(0, 1);

    patiently().until(() -> !worker.alive());
    assertThat(committed()).isZero();
  }

  private Worker start(Stage.Handler<String> handler) {
    return start(
        Stage.decoding(
            topic, List.of(topic), record -> new String(record.value(), UTF_8), handler));
  }

  private Worker start(Stage<?> stage) {
    Worker worker =
        new Stages(
                settings, publisher, new BulkTurns(), new SimpleMeterRegistry(), Clock.systemUTC())
            .runner(topic, stage);
    workers.add(worker);
    worker.start();
    return worker;
  }

  private List<String> publish(int from, int to) {
    List<String> records =
        new ArrayList<>(IntStream.range(from, to).mapToObj(Integer::toString).toList());
    publisher.publish(
        outbox -> records.forEach(record -> outbox.send(topic, record, record.getBytes(UTF_8))));
    return records;
  }

  private long committed() throws Exception {
    return admin
        .listConsumerGroupOffsets("belfry." + topic)
        .partitionsToOffsetAndMetadata()
        .get()
        .values()
        .stream()
        .mapToLong(OffsetAndMetadata::offset)
        .sum();
  }

  private List<DeadLetter> deadLetters() {
    return records(Topics.DEAD_LETTERS, 1).stream()
        .map(record -> Json.read(record.value(), DeadLetter.class))
        .filter(letter -> letter.topic().equals(topic))
        .toList();
  }

  private static List<ConsumerRecord<String, byte[]>> records(String name, int partitions) {
    List<TopicPartition> all =
        IntStream.range(0, partitions).mapToObj(n -> new TopicPartition(name, n)).toList();
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(
            settings.kafka().connection(), new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(all);
      consumer.seekToBeginning(all);
      long count = consumer.endOffsets(all).values().stream().mapToLong(end -> end).sum();
      while (records.size() < count) {
        consumer.poll(Duration.ofSeconds(1)).forEach(records::add);
      }
    }
    return records;
  }

  private static void create(String name, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1))).all().get();
  }

  private static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(50))
        .dontCatchUncaughtExceptions();
  }
}
