package dev.belfry.kit.kafka;

import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Carrier;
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
    if (!Bundles.isBundle(record.value())) {
      return List.of(record);
    }
    try {
      return read(record).stream().map(carrier -> piece(record, carrier)).toList();
    } catch (RuntimeException unreadable) {
      return List.of(record);
    }
  }

  private static ConsumerRecord<String, byte[]> piece(
      ConsumerRecord<String, byte[]> bundle, Carrier carrier) {
    byte[] value = Json.write(carrier);
    return new ConsumerRecord<>(
        bundle.topic(),
        bundle.partition(),
        bundle.offset(),
        bundle.timestamp(),
        bundle.timestampType(),
        ConsumerRecord.NULL_SIZE,
        value.length,
        carrier.key(),
        value,
        bundle.headers(),
        bundle.leaderEpoch());
  }
}
