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
  private @Nullable PollBudget budget;

  static void install(Map<String, Object> properties, Supplier<IncomingChannel> channel) {
    properties.merge(
        "interceptor.classes", PollInterceptor.class.getName(), (their, our) -> their + "," + our);
    properties.put(CHANNEL, channel);
    properties.put(PollBudget.PROPERTY, new PollBudget());
    properties.put("key.deserializer", PollBudget.Reader.class.getName());
    properties.put("value.deserializer", PollBudget.Reader.class.getName());
  }

  @Override
  public void configure(Map<String, ?> properties) {
    channel = (IncomingChannel) ((Supplier<?>) requireNonNull(properties.get(CHANNEL))).get();
    budget = (PollBudget) properties.get(PollBudget.PROPERTY);
  }

  @Override
  public ConsumerRecords<String, byte[]> onConsume(ConsumerRecords<String, byte[]> records) {
    IncomingChannel own = requireNonNull(channel);
    ConsumerRecords<String, byte[]> kept =
        requireNonNull(budget)
            .kept(
                records,
                (partition, offset) ->
                    own.thread().run(consumer -> consumer.seek(partition, offset)));
    own.reader().polled(kept);
    return kept;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void close() {}
}
