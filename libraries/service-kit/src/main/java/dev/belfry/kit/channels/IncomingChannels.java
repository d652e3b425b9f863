package dev.belfry.kit.channels;

import static java.util.Objects.requireNonNull;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.ChannelRegistry;
import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The commit strategy {@code draining}, and every channel that the connector has opened with it.
 */
@Singleton
@Default
@Identifier("draining")
public class IncomingChannels implements KafkaCommitHandler.Factory {
  private static final Logger CONNECTOR_LOG =
      Logger.getLogger("io.smallrye.reactive.messaging.kafka");
  private static final String POLL_FAILED = "SRMSG18285";
  private static final Pattern CHANNEL = Pattern.compile("channel `([^`]+)`");

  private final ChannelRegistry registry;
  private final Map<String, IncomingChannel> channels = new ConcurrentHashMap<>();

  public IncomingChannels(ChannelRegistry registry) {
    this.registry = registry;
    CONNECTOR_LOG.setFilter(line -> !notePollFailure(line));
  }

  @Override
  public KafkaCommitHandler create(
      KafkaConnectorIncomingConfiguration config,
      Vertx vertx,
      KafkaConsumer<?, ?> consumer,
      BiConsumer<Throwable, Boolean> reportFailure) {
    String name = config.getChannel();
    IncomingChannel channel =
        new IncomingChannel(
            name,
            config.getTopic().orElseThrow(),
            new PollingThread(consumer),
            () -> registry.getPausable(name).resume());
    channels.put(name, channel);
    return channel;
  }

  public IncomingChannel get(String name) {
    return requireNonNull(channels.get(name), () -> "No channel is configured as " + name);
  }

  /** The connector repeats a failed poll for ever, and tells only its log. Readiness must know. */
  private boolean notePollFailure(LogRecord line) {

    if (!String.valueOf(line.getMessage()).startsWith(POLL_FAILED)) {
      return false;
    }
    Object[] arguments = line.getParameters();
    Matcher failed =
        CHANNEL.matcher(
            arguments == null ? line.getMessage() : line.getMessage().formatted(arguments));
    IncomingChannel channel = failed.find() ? channels.get(failed.group(1)) : null;
    if (channel != null) {
      channel.failed(line.getThrown());
    }
    return channel != null;
  }
}
