package dev.belfry.kit.kafka;

import dev.belfry.pipeline.codec.Load;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jspecify.annotations.Nullable;

/** Records that are handled together. Only the holder of the stage's lock touches it. */
final class Batch {
  static final int TRIES_ALONE = 3;

  /** Where each partition's records begin, and where those after them do. */
  final Map<TopicPartition, Long> firstOffsets = new HashMap<>();

  final Map<TopicPartition, Long> nextOffsets = new HashMap<>();

  /** Each partition's last message, whose acknowledgement covers those before it. */
  final Map<TopicPartition, Message<?>> toAcknowledge;

  final long oldestMillis;
  final Load load;

  /** Emptied when it is done, since it may wait long behind a slow one. */
  List<ConsumerRecord<String, byte[]>> records;

  /** What must have ended, well or not, before its first try. */
  CompletableFuture<Void> notBefore = CompletableFuture.completedFuture(null);

  /** Absent while it waits for its next try. */
  @Nullable CompletableFuture<Void> work;

  /** The failures that were not outages, and the last of them. */
  int crashes;

  @Nullable Throwable crash;

  Batch(
      List<ConsumerRecord<String, byte[]>> records,
      Map<TopicPartition, Message<?>> toAcknowledge,
      Load load) {
    this.records = records;
    this.toAcknowledge = new HashMap<>(toAcknowledge);
    this.load = load;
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
      oldest = Math.min(oldest, record.timestamp());
    }
    endRun(previous);
    this.oldestMillis = oldest;
  }

  /** The two batches to try in its place, or none if it is down to one item. */
  List<Batch> halves(Format<?> format) {
    List<ConsumerRecord<String, byte[]>> parts =
        records.size() > 1 ? records : format.pieces(records.get(0));
    int middle = parts.size() / 2;
    return middle == 0
        ? List.of()
        : List.of(
            part(parts.subList(0, middle), format, false),
            part(parts.subList(middle, parts.size()), format, true));
  }

  /** Some of its records or pieces, as a batch of their own. */
  Batch part(List<ConsumerRecord<String, byte[]>> part, Format<?> format, boolean last) {
    // The pieces of a bundle share its offset, so only the last part may acknowledge.
    return new Batch(
        part,
        last ? toAcknowledge : Map.of(),
        part.stream().map(format::load).reduce(Load.NONE, Load::plus));
  }

  /** Leaves these partitions' records to their next reader. */
  void revoke(Collection<TopicPartition> partitions) {
    records = records.stream().filter(record -> !partitions.contains(partition(record))).toList();
    toAcknowledge.keySet().removeAll(partitions);
  }

  /** Has its one item dead-lettered untried. */
  void condemn(Throwable cause) {
    crash = cause;
    crashes = TRIES_ALONE;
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
