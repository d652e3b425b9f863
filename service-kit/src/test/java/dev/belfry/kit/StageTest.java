package dev.belfry.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Topics;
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
import java.util.List;
import java.util.Map;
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

  private final String topic = "test-" + UUID.randomUUID();
  private final List<Worker> workers = new ArrayList<>();
  private final List<String> handled = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void startKafka() throws Exception {
    stores = Stores.in(folder, Ports.free());
    stores.kafka().start();
    Map<String, String> environment = new HashMap<>(stores.kafka().settings());
    environment.put("BELFRY_KAFKA_SESSION_TIMEOUT", "3s");
    settings = SettingsLoader.load(environment);
    publisher = new Publisher(settings, new SimpleMeterRegistry());
    admin = Admin.create(settings.kafka().connection());
    create(Topics.DEAD_LETTERS, 1);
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
    Stage<String> stage =
        Stage.decoding(topic, List.of(topic), record -> new String(record.value(), UTF_8), handler);
    Worker worker =
        new Stages(settings, publisher, new SimpleMeterRegistry(), Clock.systemUTC())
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
    TopicPartition all = new TopicPartition(Topics.DEAD_LETTERS, 0);
    List<DeadLetter> letters = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(
            settings.kafka().connection(), new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(List.of(all));
      consumer.seek(all, 0);
      long end = consumer.endOffsets(List.of(all)).get(all);
      while (consumer.position(all) < end) {
        consumer
            .poll(Duration.ofSeconds(1))
            .forEach(record -> letters.add(Json.read(record.value(), DeadLetter.class)));
      }
    }
    return letters.stream().filter(letter -> letter.topic().equals(topic)).toList();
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
