package dev.belfry.kit.channels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the bytes that one poll holds. Kafka bounds a fetch as it is compressed, and a megabyte of
 * that can expand to more than the heap. So the records beyond the budget are let go as they are
 * decompressed, and fetched again. Only the polling thread uses it.
 */
public final class PollBudget {
  static final String PROPERTY = "belfry.poll-budget";

  /** Far above an ordinary poll, since what is cut off is decompressed twice. */
  private static final int MOST_BYTES = 32 << 20;

  /** Told by its identity, which no producer can forge. */
  private static final Header LET_GO = new RecordHeader("belfry-let-go", new byte[0]);

  private long bytes;
  private boolean spent;

  PollBudget() {}

  /** Ends a poll. {@code rewind} is given the first record let go of each partition. */
  ConsumerRecords<String, byte[]> kept(
      ConsumerRecords<String, byte[]> poll, BiConsumer<TopicPartition, Long> rewind) {
    boolean whole = !spent;
    bytes = 0;
    spent = false;
    if (whole) {
      return poll;
    }
    Map<TopicPartition, List<ConsumerRecord<String, byte[]>>> kept = new HashMap<>();
    for (TopicPartition partition : poll.partitions()) {
      for (ConsumerRecord<String, byte[]> record : poll.records(partition)) {
        if (record.headers().lastHeader(LET_GO.key()) == LET_GO) {
          rewind.accept(partition, record.offset());
          break;
        }
        kept.computeIfAbsent(partition, first -> new ArrayList<>()).add(record);
      }
    }
    return new ConsumerRecords<>(kept, Map.of());
  }

  /** A record's key comes before its value. The first record is kept whatever its size. */
  private byte[] take(Headers headers, byte[] data, boolean isKey) {
    spent |= isKey && bytes > MOST_BYTES;
    if (spent) {
      // A header holds on to the bytes of its whole record.
      for (Iterator<Header> each = headers.iterator(); each.hasNext(); each.remove()) {
        each.next();
      }
      headers.add(LET_GO);
      return new byte[0];
    }
    bytes += data.length;
    // With the key too, since a record may have no value.
    for (Header header : headers) {
      byte[] value = header.value();
      bytes += header.key().length() + (value == null ? 0 : value.length);
    }
    spent = !isKey && bytes > MOST_BYTES;
    return data;
  }

  /** Reads keys as text and values as bytes, within the budget. */
  public static final class Reader implements Deserializer<Object> {
    private @Nullable PollBudget budget;
    private boolean isKey;

    @Override
    public void configure(Map<String, ?> properties, boolean isKey) {
      this.budget = (PollBudget) properties.get(PROPERTY);
      this.isKey = isKey;
    }

    @Override
    public @Nullable Object deserialize(String topic, Headers headers, byte @Nullable [] data) {
      return data == null
          ? null
          : deserialize(topic, requireNonNull(budget).take(headers, data, isKey));
    }

    @Override
    public Object deserialize(String topic, byte[] data) {
      return isKey ? new String(data, UTF_8) : data;
    }
  }
}
