package dev.belfry.testbed;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Kafka as a backend and an operator see it. */
public final class Broker implements AutoCloseable {
  private final String servers;
  private final Admin admin;

  public Broker(String servers) {
    this.servers = servers;
    this.admin = Admin.create(Map.of("bootstrap.servers", servers));
  }

  /** A producer that waits out a restart of the broker. */
  public Producer<String, byte[]> producer(Map<String, Object> further) {
    Map<String, Object> properties = new HashMap<>(further);
    properties.put("bootstrap.servers", servers);
    properties.put("acks", "all");

    properties.put("batch.size", 64 << 10);
    properties.put("delivery.timeout.ms", 300_000);
    properties.put("max.block.ms", 300_000);
    return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  /** All but Kafka's own. */
  public Set<String> topics() {
    return answer(admin.listTopics().names());
  }

  /** How many records a topic has had. */
  public long size(String topic) {
    return ends(topic).values().stream().mapToLong(Long::longValue).sum();
  }

  /** Whether the groups with this prefix that read a topic have committed all of it. */
  public boolean consumed(String topic, String groupPrefix) {
    Map<TopicPartition, Long> ends = ends(topic);
    ends.values().removeIf(end -> end == 0);
    Map<String, ListConsumerGroupOffsetsSpec> groups = new HashMap<>();
    for (GroupListing group : answer(admin.listGroups().all())) {
      if (group.groupId().startsWith(groupPrefix)) {
        groups.put(group.groupId(), new ListConsumerGroupOffsetsSpec());
      }
    }
    List<Map<TopicPartition, OffsetAndMetadata>> readers =
        answer(admin.listConsumerGroupOffsets(groups).all()).values().stream()
            .filter(offsets -> !Collections.disjoint(offsets.keySet(), ends.keySet()))
            .toList();
    return !readers.isEmpty() && readers.stream().allMatch(offsets -> reaches(offsets, ends));
  }

  /** Deletes all that a topic holds, read or not. */
  public void destroyRecords(String topic) {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    ends(topic).forEach((partition, end) -> all.put(partition, RecordsToDelete.beforeOffset(end)));
    answer(admin.deleteRecords(all).all());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private static boolean reaches(
      Map<TopicPartition, OffsetAndMetadata> offsets, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(
            end -> {
              OffsetAndMetadata committed = offsets.get(end.getKey());
              return committed != null && committed.offset() >= end.getValue();
            });
  }

  private Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    answer(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
        .flatMap(description -> description.partitions().stream())
        .forEach(
            partition ->
                latest.put(new TopicPartition(topic, partition.partition()), OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    answer(admin.listOffsets(latest).all())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  private static <T> T answer(KafkaFuture<T> request) {
    return request.toCompletionStage().toCompletableFuture().join();
  }
}
