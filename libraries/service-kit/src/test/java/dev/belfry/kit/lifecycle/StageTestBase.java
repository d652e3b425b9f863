package dev.belfry.kit.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Topics;
import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.kit.channels.OutgoingChannels;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import dev.belfry.stores.Ports;
import dev.belfry.stores.Stores;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.impl.KafkaSource;
import io.vertx.mutiny.core.Vertx;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A real broker, and stages that run on it. */
abstract class StageTestBase {
  @TempDir static Path folder;
  static Stores stores;
  static Settings settings;
  static Publisher publisher;
  static Admin admin;
  static Vertx vertx;
  static final Map<String, Producer<String, byte[]>> producers = new ConcurrentHashMap<>();

  final String channel = "test-" + UUID.randomUUID();
  String topic = channel;

  /** The connector's side of the stage that was started last. */
  KafkaSource<String, byte[]> source;

  final List<Worker> workers = new ArrayList<>();
  final List<String> handled = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void startKafka() throws Exception {
    stores = Stores.in(folder, Ports.free());
    stores.kafka().start();
    Map<String, String> environment = new HashMap<>(stores.kafka().settings());
    environment.put("BELFRY_KAFKA_SESSION_TIMEOUT", "3s");
    settings = SettingsLoader.load(environment);
    vertx = Vertx.vertx();
    ClientProperties properties = new Connector(settings).properties;
    for (String name : List.of(OutgoingChannels.EXPRESS, OutgoingChannels.BULK)) {
      producers.put(
          name,
          new KafkaProducer<>(properties.customize(name, Connector.config(name, name), Map.of())));
    }
    publisher =
        new Publisher(producers::get, settings, new SimpleMeterRegistry(), Clock.systemUTC());
    admin = Admin.create(settings.kafka().connection());
    create(Topics.DEAD_LETTERS, 1);
    create(Topics.OUTCOMES, 1);
  }

  @AfterAll
  static void stopKafka() {
    producers.values().forEach(Producer::close);
    vertx.closeAndAwait();
    admin.close();
    stores.close();
  }

  @AfterEach
  void stopWorkers() {
    workers.forEach(Worker::stop);
    workers.forEach(worker -> assertThat(worker.awaitEnd(Duration.ofSeconds(30))).isTrue());
  }

  Worker start(Stage.Handler<String> handler) {
    return start(Stage.decoding(topic, record -> new String(record.value(), UTF_8), handler));
  }

  Worker start(Stage<?> stage) {
    Connector connector = new Connector(settings);
    Stages stages =
        new Stages(
            connector.channels,
            publisher,
            new BulkTurns(),
            new SimpleMeterRegistry(),
            Clock.systemUTC());
    source = connector.open(vertx, channel, topic, stages);
    Worker worker = stages.worker(channel, stage);
    workers.add(worker);
    worker.start();
    return worker;
  }

  /** Asks the last stage's consumer, without waiting for its poll to end. */
  <T> T ask(Uni<T> question) {
    CompletableFuture<T> answer = question.subscribeAsCompletionStage();
    Optional.ofNullable(source.getConsumer().unwrap()).ifPresent(consumer -> consumer.wakeup());
    return answer.join();
  }

  /** How far that consumer has read. A wake-up that came too late for a poll can fail one try. */
  Collection<Long> positions() {
    return patiently()
        .ignoreExceptions()
        .until(() -> ask(source.getConsumer().getPositions()), Objects::nonNull)
        .values();
  }

  List<String> publish(int from, int to) {
    List<String> records =
        new ArrayList<>(IntStream.range(from, to).mapToObj(Integer::toString).toList());
    publisher.publish(
        outbox -> records.forEach(record -> outbox.send(topic, record, record.getBytes(UTF_8))));
    return records;
  }

  long committed() throws Exception {
    return admin
        .listConsumerGroupOffsets("belfry." + channel)
        .partitionsToOffsetAndMetadata()
        .get()
        .values()
        .stream()
        .mapToLong(OffsetAndMetadata::offset)
        .sum();
  }

  List<DeadLetter> deadLetters() {
    return records(Topics.DEAD_LETTERS, 1).stream()
        .map(record -> Json.read(record.value(), DeadLetter.class))
        .filter(letter -> letter.topic().equals(topic))
        .toList();
  }

  static List<ConsumerRecord<String, byte[]>> records(String name, int partitions) {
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

  static void create(String name, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1))).all().get();
    // A producer whose first batch finds no leader yet can take long to get its order back.
    Map<TopicPartition, OffsetSpec> all = new HashMap<>();
    IntStream.range(0, partitions)
        .forEach(n -> all.put(new TopicPartition(name, n), OffsetSpec.latest()));
    patiently()
        .ignoreExceptions()
        .until(() -> admin.listOffsets(all).all().get().size() == partitions);
  }

  static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(50))
        .dontCatchUncaughtExceptions();
  }
}
