package dev.belfry.kit.kafka;

import dev.belfry.pipeline.codec.Load;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Message;

/**
 * The records that a stage has been offered and not yet put in a batch, oldest first. Thread-safe.
 */
final class Polled {
  private static final int MOST_BYTES_PER_BATCH = 4 << 20;

  /** About what the connector's objects weigh for each record. */
  private static final int RECORD_OVERHEAD = 1024;

  private record Entry(ConsumerRecord<String, byte[]> record, Message<?> message, Load load) {}

  private final Stage<?> stage;
  private final Deque<Entry> entries = new ArrayDeque<>();

  /** The group's generation in which each partition was assigned. */
  private final Map<TopicPartition, Integer> assigned = new HashMap<>();

  private int items;
  private long bytes;
  private long expectedBytes;

  Polled(Stage<?> stage) {
    this.stage = stage;
  }

  synchronized void assign(Collection<TopicPartition> partitions, int generation) {
    partitions.forEach(partition -> assigned.put(partition, generation));
  }

  /** The other partitions' records stay: the connector holds later ones, so none is read again. */
  synchronized void revoke(Collection<TopicPartition> partitions) {
    assigned.keySet().removeAll(partitions);
    entries.removeIf(entry -> partitions.contains(Batch.partition(entry.record)));
    items = entries.stream().mapToInt(entry -> entry.load.items()).sum();
    bytes = entries.stream().mapToLong(entry -> entry.load.bytes()).sum();
    // The connector drops some of what was expected.
    expectedBytes = 0;
  }

  /** Counts records that are polled and still with the connector. */
  synchronized void expect(ConsumerRecords<String, byte[]> records) {
    records.forEach(record -> expectedBytes += size(record));
  }

  /** Returns whether the stage has reason to look: these are its first, or they fill a batch. */
  synchronized boolean add(IncomingKafkaRecordBatchMetadata<String, byte[]> poll) {
    boolean first = entries.isEmpty();
    Iterator<Message<?>> messages = poll.getBatchedMessages().iterator();
    for (TopicPartition partition : poll.getRecords().partitions()) {
      // A poll can arrive after its partition has gone, and even after it has come back.
      boolean ours =
          poll.getConsumerGroupGenerationId()
              >= assigned.getOrDefault(partition, Integer.MAX_VALUE);
      for (ConsumerRecord<String, byte[]> record : poll.getRecords().records(partition)) {
        Message<?> message = messages.next();
        expectedBytes = Math.max(0, expectedBytes - size(record));
        if (ours) {
          Load load = stage.format().load(record);
          entries.add(new Entry(record, message, load));
          items += load.items();
          bytes += load.bytes();
        }
      }
    }
    return first || fillsBatch();
  }

  synchronized boolean isEmpty() {
    return entries.isEmpty();
  }

  synchronized boolean fillsBatch() {
    return items >= stage.mostPerBatch() || bytes >= MOST_BYTES_PER_BATCH;
  }

  synchronized boolean hasRoom() {
    return items < stage.mostPerBatch() && bytes + expectedBytes < MOST_BYTES_PER_BATCH;
  }

  synchronized ConsumerRecord<String, byte[]> first() {
    return entries.element().record;
  }

  /** Takes at least one record, and as many more as fit and may join it. */
  synchronized Batch nextBatch(Predicate<ConsumerRecord<String, byte[]>> mayJoin) {
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    Map<TopicPartition, Message<?>> last = new HashMap<>();
    Load load = Load.NONE;
    do {
      Entry entry = entries.remove();
      records.add(entry.record);
      last.put(Batch.partition(entry.record), entry.message);
      load = load.plus(entry.load);
    } while (!entries.isEmpty()
        && mayJoin.test(first())
        && load.items() + entries.element().load.items() <= stage.mostPerBatch()
        && load.bytes() < MOST_BYTES_PER_BATCH);
    items -= load.items();
    bytes -= load.bytes();
    return new Batch(records, last, load);
  }

  private static long size(ConsumerRecord<?, ?> record) {
    return (long) RECORD_OVERHEAD + record.serializedKeySize() + record.serializedValueSize();
  }
}
