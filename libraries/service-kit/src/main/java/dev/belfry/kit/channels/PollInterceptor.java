package dev.belfry.kit.channels;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Shows a channel each poll before the next one begins. By the time that a poll reaches its {@code
 * Incoming} method, the connector could have decompressed many more.
 */
public final class PollInterceptor implements ConsumerInterceptor<String, byte[]> {
  private static final String CHANNEL = "belfry.channel";

  private @Nullable IncomingChannel channel;

  static void install(Map<String, Object> properties, Supplier<IncomingChannel> channel) {
    properties.merge(
        "interceptor.classes", PollInterceptor.class.getName(), (their, our) -> their + "," + our);
    properties.put(CHANNEL, channel);
  }

  @Override
  public void configure(Map<String, ?> properties) {
    channel = (IncomingChannel) ((Supplier<?>) requireNonNull(properties.get(CHANNEL))).get();
  }

  @Override
  public ConsumerRecords<String, byte[]> onConsume(ConsumerRecords<String, byte[]> records) {
    requireNonNull(channel).reader().polled(records);
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void close() {}
}
