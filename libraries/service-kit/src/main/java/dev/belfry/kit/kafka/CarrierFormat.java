package dev.belfry.kit.kafka;

import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.codec.Bundles;
import dev.belfry.pipeline.codec.Concerned;
import dev.belfry.pipeline.codec.Load;
import dev.belfry.pipeline.codec.Pieces;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The records of the pipeline, which come alone or in bundles. */
record CarrierFormat<T extends Carrier>(Class<T> type) implements Format<T> {
  @Override
  public List<T> read(ConsumerRecord<String, byte[]> record) {
    return Bundles.read(record.value(), type);
  }

  @Override
  public Load load(ConsumerRecord<String, byte[]> record) {
    return Bundles.isBundle(record.value())
        ? Bundles.load(record.value())
        : Format.super.load(record);
  }

  @Override
  public List<ConsumerRecord<String, byte[]>> pieces(ConsumerRecord<String, byte[]> record) {
    return Bundles.isBundle(record.value())
        ? Pieces.of(record.value()).stream().map(value -> piece(record, value)).toList()
        : List.of(record);
  }

  private static ConsumerRecord<String, byte[]> piece(
      ConsumerRecord<String, byte[]> bundle, byte[] value) {
    Concerned concerned = Concerned.of(value, Instant.EPOCH);
    return new ConsumerRecord<>(
        bundle.topic(),
        bundle.partition(),
        bundle.offset(),
        bundle.timestamp(),
        bundle.timestampType(),
        ConsumerRecord.NULL_SIZE,
        value.length,
        concerned == null ? bundle.key() : InnerTopics.key(concerned),
        value,
        bundle.headers(),
        bundle.leaderEpoch());
  }
}
