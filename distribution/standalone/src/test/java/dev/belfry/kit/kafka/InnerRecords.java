package dev.belfry.kit.kafka;

import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.codec.Bundles;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The pipeline's format on Kafka, for tests outside this package. */
public final class InnerRecords {
  private InnerRecords() {}

  public static byte[] write(List<? extends Carrier> carriers) {
    return Bundles.write(carriers);
  }

  public static <T extends Carrier> List<T> read(byte[] value, Class<T> type) {
    return new CarrierFormat<>(type).read(record(value));
  }

  /** The values of the records into which a bundle is split when one of its items is at fault. */
  public static List<byte[]> split(byte[] value, Class<? extends Carrier> type) {
    return new CarrierFormat<>(type)
        .pieces(record(value)).stream().map(ConsumerRecord::value).toList();
  }

  static ConsumerRecord<String, byte[]> record(byte[] value) {
    return new ConsumerRecord<>("topic", 0, 0, "key", value);
  }
}
