package dev.belfry.kit.channels;

import dev.belfry.settings.KafkaSettings;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.ClientCustomizer;
import jakarta.inject.Singleton;
import java.util.Map;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eclipse.microprofile.config.Config;

/**
 * The properties of every channel's Kafka client. They replace the connector's, several of whose
 * defaults would lose records. {@code belfry.kafka.properties} may override all but those that a
 * guarantee rests on.
 */
@Singleton
public class ClientProperties implements ClientCustomizer<Map<String, Object>> {
  /** Room for the largest message together with all of one user's devices. */
  public static final int MAX_RECORD_BYTES = 4 << 20;

  private final KafkaSettings kafka;
  private final IncomingChannels incoming;

  public ClientProperties(Settings settings, IncomingChannels incoming) {
    this.kafka = settings.kafka();
    this.incoming = incoming;
  }

  @Override
  public Map<String, Object> customize(String channel, Config config, Map<String, Object> usual) {
    Map<String, Object> properties = kafka.connection();
    properties.putIfAbsent("client.id", "belfry-" + channel);
    properties.putIfAbsent("enable.metrics.push", "false");
    if (channel.equals(OutgoingChannels.EXPRESS) || channel.equals(OutgoingChannels.BULK)) {
      producer(properties, channel);
    } else {
      // The connector would make up a group for a channel that names none.
      properties.put("group.id", config.getValue("group.id", String.class));
      consumer(properties, channel);
    }
    return properties;
  }

  /** Each poll costs a hop to the event loop. The bulk lane's records are bundles, or large. */
  public static int recordsPerPoll(String channel) {
    return channel.endsWith("-bulk") ? 100 : 500;
  }

  private void consumer(Map<String, Object> properties, String channel) {
    long sessionMillis = kafka.sessionTimeout().toMillis();

    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "earliest");
    properties.put("allow.auto.create.topics", "false");
    // A backend that publishes in a transaction must not notify for one that it aborted.
    properties.put("isolation.level", "read_committed");
    properties.put("max.poll.records", Integer.toString(recordsPerPoll(channel)));
    properties.put("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
    properties.put("session.timeout.ms", Long.toString(sessionMillis));
    properties.putIfAbsent(
        "heartbeat.interval.ms", Long.toString(Math.min(3000, sessionMillis / 3)));
    // A fetch returns as soon as there is a record. Empty ones are most of what idling costs.
    properties.putIfAbsent("fetch.max.wait.ms", "3000");
    properties.putIfAbsent("fetch.max.bytes", Integer.toString(2 << 20));
    properties.putIfAbsent("max.partition.fetch.bytes", Integer.toString(256 << 10));
    PollInterceptor.install(properties, () -> incoming.get(channel));
  }

  private static void producer(Map<String, Object> properties, String channel) {
    properties.put("key.serializer", StringSerializer.class.getName());
    properties.put("value.serializer", ByteArraySerializer.class.getName());
    properties.put("acks", "all");
    properties.put("enable.idempotence", "true");
    properties.putIfAbsent("linger.ms", channel.equals(OutgoingChannels.BULK) ? "20" : "2");
    properties.putIfAbsent("batch.size", Integer.toString(64 << 10));
    properties.putIfAbsent("buffer.memory", Integer.toString(16 << 20));
    properties.putIfAbsent("compression.type", "lz4");
    properties.putIfAbsent("max.request.size", Integer.toString(MAX_RECORD_BYTES));
    properties.putIfAbsent("max.block.ms", "4000");
    properties.putIfAbsent("request.timeout.ms", "10000");
    properties.putIfAbsent("delivery.timeout.ms", "60000");
  }
}
