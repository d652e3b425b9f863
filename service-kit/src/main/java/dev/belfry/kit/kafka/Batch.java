package dev.belfry.kit.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Records that are handled together. Only the stage's thread touches it. */
final class Batch {
  /** Where each partition begins in this batch, and where it goes on after it. */
  final Map<TopicPartition, Long> firstOffsets = new HashMap<>();

  final Map<TopicPartition, Long> nextOffsets = new HashMap<>();
  final long oldestMillis;

  /** Emptied when it is done, since it may wait long behind a slow one. */
  List<ConsumerRecord<String, byte[]>> records;

  long bytes;

  /** Absent while it waits for its next try. */
  @Nullable CompletableFuture<Void> work;

  /** The failures that were not outages, and the last of them. */
  int crashes;

  @Nullable Throwable crash;

  Batch(List<ConsumerRecord<String, byte[]>> records) {
    this.records = records;
    long oldest = Long.MAX_VALUE;
    ConsumerRecord<String, byte[]> previous = null;
    for (ConsumerRecord<String, byte[]> record : records) {
      if (previous == null
          || previous.partition() != record.partition()
          || !previous.topic().equals(record.topic())) {
        endRun(previous);
        firstOffsets.putIfAbsent(partition(record), record.offset());
      }
      previous = record;
      bytes += Math.max(0, record.serializedValueSize());
      oldest = Math.min(oldest, record.timestamp());
    }
    endRun(previous);
    this.oldestMillis = oldest;
  }

  boolean running() {
    return work != null && !work.isDone();
  }

  boolean succeeded() {
    return work != null && work.isDone() && !work.isCompletedExceptionally();
  }

  /** Why its last try failed, if it has. */
  @Nullable Throwable failure() {
    return work != null && work.isCompletedExceptionally()
        ? work.handle((nothing, error) -> error).join()
        : null;
  }

  static TopicPartition partition(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }

  private void endRun(@Nullable ConsumerRecord<String, byte[]> last) {
    if (last != null) {
      nextOffsets.put(partition(last), last.offset() + 1);
    }
  }
}
