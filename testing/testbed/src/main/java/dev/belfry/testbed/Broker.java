package dev.belfry.testbed;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.MemberDescription;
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

  /** A partition that a member of a consumer group holds. */
  public record Assignment(String group, String member, TopicPartition partition) {}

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
    List<Map<TopicPartition, OffsetAndMetadata>> readers =
        offsetsOfGroups(groupPrefix).values().stream()
            .filter(offsets -> !Collections.disjoint(offsets.keySet(), ends.keySet()))
            .toList();
    return !readers.isEmpty() && readers.stream().allMatch(offsets -> reaches(offsets, ends));
  }

  /** Who holds what in the groups with this prefix, and the offset committed there, or else 0. */
  public Map<Assignment, Long> committed(String groupPrefix) {
    Map<String, Map<TopicPartition, OffsetAndMetadata>> offsets = offsetsOfGroups(groupPrefix);
    Map<Assignment, Long> committed = new HashMap<>();
    for (ConsumerGroupDescription group :
        answer(admin.describeConsumerGroups(offsets.keySet()).all()).values()) {
      for (MemberDescription member : group.members()) {
        for (TopicPartition partition : member.assignment().topicPartitions()) {
          OffsetAndMetadata offset = offsets.getOrDefault(group.groupId(), Map.of()).get(partition);
          committed.put(
              new Assignment(group.groupId(), member.consumerId(), partition),
              offset == null ? 0 : offset.offset());
        }
      }
    }
    return committed;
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

  private Map<String, Map<TopicPartition, OffsetAndMetadata>> offsetsOfGroups(String prefix) {
    Map<String, ListConsumerGroupOffsetsSpec> groups = new HashMap<>();
    for (GroupListing group : answer(admin.listGroups().all())) {
      if (group.groupId().startsWith(prefix)) {
        groups.put(group.groupId(), new ListConsumerGroupOffsetsSpec());
      }
    }
    return answer(admin.listConsumerGroupOffsets(groups).all());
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
