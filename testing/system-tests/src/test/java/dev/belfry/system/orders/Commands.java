package dev.belfry.system.orders;

import dev.belfry.pipeline.InnerTopics;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Tells from their offsets when the services have dealt with the cancellations and erasures. */
final class Commands implements AutoCloseable {
  private static final List<String> SERVICES =
      List.of("gateway", "token", "preference", "dispatch");

  /** The shared instance has one partition. */
  private static final TopicPartition PARTITION = new TopicPartition(InnerTopics.COMMANDS, 0);

  private final Admin kafka;

  Commands(Belfry belfry) {
    kafka = Admin.create(Map.of("bootstrap.servers", belfry.kafka().bootstrapServers()));
  }

  /** For all that have been ordered so far. */
  void awaitCarriedOut() {
    long end =
        kafka
            .listOffsets(Map.of(PARTITION, OffsetSpec.latest()))
            .partitionResult(PARTITION)
            .toCompletionStage()
            .toCompletableFuture()
            .join()
            .offset();
    for (String service : SERVICES) {
      Waiting.patiently().alias(service + "'s commands").until(() -> committed(service) >= end);
    }
  }

  @Override
  public void close() {
    kafka.close();
  }

  private long committed(String service) throws Exception {
    OffsetAndMetadata place =
        kafka
            .listConsumerGroupOffsets("belfry." + service + ".commands")
            .partitionsToOffsetAndMetadata()
            .get()
            .get(PARTITION);
    return place == null ? 0 : place.offset();
  }
}
