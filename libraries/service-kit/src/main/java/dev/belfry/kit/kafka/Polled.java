package dev.belfry.kit.kafka;

import dev.belfry.pipeline.codec.Load;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** The records that a stage has polled and not yet put in a batch, oldest first. */
final class Polled {
  private static final int MOST_BYTES_PER_BATCH = 4 << 20;

  private record Entry(ConsumerRecord<String, byte[]> record, Load load) {}

  private final Stage<?> stage;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private int items;
  private long bytes;

  Polled(Stage<?> stage) {
    this.stage = stage;
  }

  void add(ConsumerRecord<String, byte[]> record) {
    Load load = stage.format().load(record);
    entries.add(new Entry(record, load));
    items += load.items();
    bytes += load.bytes();
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  boolean fillsBatch() {
    return items >= stage.mostPerBatch() || bytes >= MOST_BYTES_PER_BATCH;
  }

  ConsumerRecord<String, byte[]> first() {
    return entries.element().record;
  }

  /** Takes at least one record, and as many more as fit and may join it. */
  Batch nextBatch(Predicate<ConsumerRecord<String, byte[]>> mayJoin) {
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    Load load = Load.NONE;
    do {
      Entry entry = entries.remove();
      records.add(entry.record);
      load = load.plus(entry.load);
    } while (!entries.isEmpty()
        && mayJoin.test(first())
        && load.items() + entries.element().load.items() <= stage.mostPerBatch()
        && load.bytes() < MOST_BYTES_PER_BATCH);
    items -= load.items();
    bytes -= load.bytes();
    return new Batch(records, load);
  }

  /** Forgets them all, and returns where each partition must be read from again. */
  Map<TopicPartition, Long> abandon() {
    Map<TopicPartition, Long> first = new HashMap<>();
    entries.forEach(
        entry -> first.putIfAbsent(Batch.partition(entry.record), entry.record.offset()));
    entries.clear();
    items = 0;
    bytes = 0;
    return first;
  }
}
