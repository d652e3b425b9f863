package dev.belfry.settings;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka cluster.
 *
 * @param partitions for topics that Belfry creates
 * @param replication for topics that Belfry creates; absent for the broker's default
 * @param sessionTimeout how long a killed replica keeps its partitions
 * @param properties given to every client, for TLS and SASL
 */
public record KafkaSettings(
    @Nullable String bootstrapServers,
    @Default("4") int partitions,
    @Nullable Integer replication,
    @Default("10s") Duration sessionTimeout,
    Map<String, Secret> properties) {

  /** What any client needs in order to connect. */
  public Map<String, Object> connection() {
    if (bootstrapServers == null) {
      throw new BadSetting("belfry.kafka.bootstrap-servers", "is required");
    }
    Map<String, Object> client = new HashMap<>();
    client.put("bootstrap.servers", bootstrapServers);
    // A name that came from the environment has dashes where Kafka has dots.
    properties.forEach((name, value) -> client.put(name.replace('-', '.'), value.value()));
    return client;
  }
}
