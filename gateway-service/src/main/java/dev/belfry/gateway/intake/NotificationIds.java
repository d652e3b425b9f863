package dev.belfry.gateway.intake;

import dev.belfry.pipeline.Ids;
import java.time.Instant;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Makes version 7 UUIDs. They sort by time, so the history's indexes grow at one end. */
public final class NotificationIds {
  private NotificationIds() {}

  public static String fresh(Instant now) {
    return at(now.toEpochMilli(), UUID.randomUUID());
  }

  /** The same for every redelivery of a record that names no id. */
  static String of(ConsumerRecord<?, ?> record) {
    return at(Math.max(0, record.timestamp()), Ids.of(Arrival.place(record)));
  }

  private static String at(long millis, UUID noise) {
    long high = (millis << 16) | 0x7000 | (noise.getMostSignificantBits() & 0xFFF);
    return new UUID(high, noise.getLeastSignificantBits()).toString();
  }
}
