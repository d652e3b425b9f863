package dev.belfry.kit.kafka;

import dev.belfry.pipeline.codec.Bundles;
import dev.belfry.pipeline.codec.Concerned;
import dev.belfry.pipeline.codec.Load;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** How a stage reads its records. Most hold one item each, and a {@link Bundles bundle} more. */
public interface Format<T> {
  List<T> read(ConsumerRecord<String, byte[]> record);

  default Load load(ConsumerRecord<String, byte[]> record) {
    return new Load(1, Math.max(0, record.serializedValueSize()));
  }

  /** Whose a record is. It must not decode it, since decoding may be what fails. */
  default @Nullable Concerned concerned(ConsumerRecord<String, byte[]> record, Instant now) {
    return Concerned.of(record.value(), now);
  }

  /** A record of its own for each of its items, so that one can be set apart. */
  default List<ConsumerRecord<String, byte[]>> pieces(ConsumerRecord<String, byte[]> record) {
    return List.of(record);
  }
}
