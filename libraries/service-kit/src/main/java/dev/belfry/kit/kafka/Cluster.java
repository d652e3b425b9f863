package dev.belfry.kit.kafka;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.contract.Topics;
import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.settings.KafkaSettings;
import dev.belfry.settings.Settings;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;

/** The Kafka cluster as a whole: its topics, and whether it answers. */
@Singleton
public class Cluster {

  private static final int PING_MILLIS = 2000;

  private final KafkaSettings settings;
  private final Lazy<Admin> admin;
  private final Cache<String, List<TopicPartition>> partitions =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

  Cluster(Settings settings) {
    this.settings = settings.kafka();
    Map<String, Object> properties = this.settings.connection();
    properties.putIfAbsent("request.timeout.ms", 5000);
    properties.putIfAbsent("default.api.timeout.ms", 15_000);
    this.admin = new Lazy<>(() -> Admin.create(properties));
  }

  public void createMissingTopics() {
    Set<String> existing = answer(admin.get().listTopics().names());
    List<NewTopic> missing =
        InnerTopics.all().stream()
            .filter(name -> !existing.contains(name))
            .map(this::topic)
            .toList();
    for (Future<Void> creation : admin.get().createTopics(missing).values().values()) {
      try {
        answer(creation);
      } catch (KafkaException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  public void ping() {
    describe(Topics.OUTCOMES);
  }

  List<TopicPartition> partitions(String topic) {
    return partitions.get(topic, this::describe);
  }

  Map<TopicPartition, Long> offsets(Collection<TopicPartition> wanted, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> questions = new HashMap<>();
    wanted.forEach(partition -> questions.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    answer(
            admin
                .get()
                .listOffsets(questions, new ListOffsetsOptions().timeoutMs(PING_MILLIS))
                .all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  Map<TopicPartition, Long> committed(String group) {
    ListConsumerGroupOffsetsOptions quickly =
        new ListConsumerGroupOffsetsOptions().timeoutMs(PING_MILLIS);
    Map<TopicPartition, Long> offsets = new HashMap<>();
    answer(admin.get().listConsumerGroupOffsets(group, quickly).partitionsToOffsetAndMetadata())
        .forEach((partition, found) -> offsets.put(partition, found == null ? 0 : found.offset()));
    return offsets;
  }

  private List<TopicPartition> describe(String topic) {
    DescribeTopicsOptions quickly = new DescribeTopicsOptions().timeoutMs(PING_MILLIS);
    return answer(admin.get().describeTopics(List.of(topic), quickly).allTopicNames())
        .values()
        .stream()
        .flatMap(found -> found.partitions().stream())
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }

  @PreDestroy
  void close() {
    admin.ifMade(made -> made.close(Duration.ZERO));
  }

  private NewTopic topic(String name) {
    Map<String, String> configs =
        name.equals(Topics.NOTIFICATIONS) || name.equals(Topics.BULK_NOTIFICATIONS)
            // A ttl starts at the record's time, which must not depend on a backend's clock.
            ? Map.of("message.timestamp.type", "LogAppendTime")
            : Map.of("max.message.bytes", Integer.toString(ClientProperties.MAX_RECORD_BYTES));
    Optional<Short> replication =
        Optional.ofNullable(settings.replication()).map(Integer::shortValue);
    return new NewTopic(name, Optional.of(settings.partitions()), replication).configs(configs);
  }

  private static <T> T answer(Future<T> request) {
    try {
      return request.get();
    } catch (ExecutionException e) {
      throw new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KafkaException(e);
    }
  }
}
