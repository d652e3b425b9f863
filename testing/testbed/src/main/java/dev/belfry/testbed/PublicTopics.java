package dev.belfry.testbed;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Belfry's Kafka topics, as a backend sees them. What it has read stays in memory. */
public final class PublicTopics implements AutoCloseable {
  private final String bootstrapServers;
  private final Map<String, Reader> readers = new ConcurrentHashMap<>();
  private final KafkaProducer<byte[], byte[]> producer;

  PublicTopics(String bootstrapServers) {
    this.bootstrapServers = bootstrapServers;
    this.producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers", bootstrapServers, "linger.ms", 0, "max.request.size", 4 << 20),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  /** Publishes a notification with no key and no headers, and waits until Kafka has it. */
  public void publish(Object body) {
    publish(new ProducerRecord<>(Topics.NOTIFICATIONS, Documents.bytes(body)));
  }

  public void publish(ProducerRecord<byte[], byte[]> record) {
    try {
      producer.send(record).get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("Kafka did not take the record", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** All that a topic holds now. */
  public List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    return readers.computeIfAbsent(topic, name -> new Reader(bootstrapServers, name)).toEnd();
  }

  public List<Outcome> outcomes(String notificationId) {
    return read(Topics.OUTCOMES, Outcome.class)
        .filter(outcome -> outcome.notificationId().equals(notificationId))
        .toList();
  }

  public Outcome awaitOutcome(String notificationId, Status status) {
    return awaitFirst(
        status.wire() + " for " + notificationId,
        () -> outcomes(notificationId),
        outcome -> outcome.status() == status);
  }

  public List<DeadLetter> deadLetters() {
    return read(Topics.DEAD_LETTERS, DeadLetter.class).toList();
  }

  public DeadLetter awaitDeadLetter(Predicate<DeadLetter> wanted) {
    return awaitFirst("a dead letter", this::deadLetters, wanted);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    readers.values().forEach(Reader::close);
  }

  private <T> Stream<T> read(String topic, Class<T> type) {
    return records(topic).stream().map(record -> Json.read(record.value(), type));
  }

  private static <T> T awaitFirst(String what, Callable<List<T>> look, Predicate<T> wanted) {
    return Waiting.until(what, look, all -> all.stream().anyMatch(wanted)).stream()
        .filter(wanted)
        .findFirst()
        .orElseThrow();
  }

  private static final class Reader {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<ConsumerRecord<byte[], byte[]>> read = new ArrayList<>();

    Reader(String bootstrapServers, String topic) {
      consumer =
          new KafkaConsumer<>(
              Map.of(
                  "bootstrap.servers",
                  bootstrapServers,
                  "auto.offset.reset",
                  "earliest",
                  // A question about the end queues behind a waiting fetch.
                  "fetch.max.wait.ms",
                  20),
              new ByteArrayDeserializer(),
              new ByteArrayDeserializer());
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList());
    }

    synchronized List<ConsumerRecord<byte[], byte[]>> toEnd() {
      consumer
          .endOffsets(consumer.assignment())
          .forEach(
              (partition, end) -> {
                while (consumer.position(partition) < end) {
                  consumer.poll(Duration.ofMillis(100)).forEach(read::add);
                }
              });
      return List.copyOf(read);
    }

    synchronized void close() {
      consumer.close();
    }
  }
}
