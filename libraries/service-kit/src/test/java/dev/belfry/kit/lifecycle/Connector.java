package dev.belfry.kit.lifecycle;

import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.kit.channels.IncomingChannels;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.settings.Settings;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.PausableChannel;
import io.smallrye.reactive.messaging.kafka.KafkaCDIEvents;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.fault.KafkaFailStop;
import io.smallrye.reactive.messaging.kafka.impl.KafkaSource;
import io.smallrye.reactive.messaging.providers.impl.ConnectorConfig;
import io.smallrye.reactive.messaging.providers.impl.InternalChannelRegistry;
import io.vertx.mutiny.core.Vertx;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.Instance;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.eclipse.microprofile.config.Config;

/**
 * One replica's Kafka connector with the kit's own configuration, wired by hand so that a test can
 * have several replicas in one JVM.
 */
final class Connector {
  final IncomingChannels channels;
  final ClientProperties properties;
  private final InternalChannelRegistry registry = new InternalChannelRegistry();

  Connector(Settings settings) {
    channels = new IncomingChannels(registry);
    properties = new ClientProperties(settings, channels);
  }

  /** Opens a channel that reads a topic in the group {@code belfry.<channel>}. */
  KafkaSource<String, byte[]> open(Vertx vertx, String channel, String topic, Stages stages) {
    KafkaSource<String, byte[]> source =
        new KafkaSource<>(
            vertx,
            "belfry." + channel,
            new KafkaConnectorIncomingConfiguration(config(channel, topic)),
            bean(null),
            bean(channels),
            bean(new KafkaFailStop.Factory()),
            bean(null),
            new KafkaCDIEvents() {
              @Override
              public Event<Consumer<?, ?>> consumer() {
                return proxy(Event.class, null);
              }
            },
            bean(properties),
            bean(null),
            -1);
    registry.register(
        channel,
        new PausableChannel() {
          @Override
          public boolean isPaused() {
            return !source.hasSubscribers();
          }

          @Override
          public void pause() {
            throw new UnsupportedOperationException();
          }

          @Override
          public void resume() {
            var unused =
                source
                    .getBatchStream()
                    .call(poll -> Uni.createFrom().completionStage(stages.offer(poll)))
                    .subscribe()
                    .with(poll -> {});
          }
        });
    return source;
  }

  static Config config(String channel, String topic) {
    String prefix = "mp.messaging.incoming.";
    Config all =
        new SmallRyeConfigBuilder()
            .addDefaultSources()
            .withDefaultValue(prefix + channel + ".topic", topic)
            .withDefaultValue(prefix + channel + ".group.id", "belfry." + channel)
            .build();
    return new ConnectorConfig(prefix, all, "smallrye-kafka", channel) {};
  }

  private static <T> Instance<T> bean(T only) {
    return proxy(Instance.class, only);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A proxy has no type arguments.
  private static <T> T proxy(Class<?> type, Object only) {
    return (T)
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "select" -> self;
                  case "isResolvable" -> only != null;
                  case "isUnsatisfied" -> only == null;
                  case "stream" -> Stream.ofNullable(only);
                  default -> only;
                });
  }
}
