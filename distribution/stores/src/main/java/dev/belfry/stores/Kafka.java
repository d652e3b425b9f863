package dev.belfry.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/** One Kafka node, broker and controller both, inside this JVM. */
public final class Kafka implements Store {
  private static final String CONFIGURATION =
      """
      process.roles=broker,controller
      node.id=1
      listeners=PLAINTEXT://127.0.0.1:%1$s,CONTROLLER://127.0.0.1:%2$s
      controller.listener.names=CONTROLLER
      controller.quorum.voters=1@127.0.0.1:%2$s
      auto.create.topics.enable=false

      offsets.topic.replication.factor=1
      offsets.topic.num.partitions=1
      offsets.topic.segment.bytes=16777216
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      transaction.state.log.num.partitions=1
      share.coordinator.state.topic.replication.factor=1
      share.coordinator.state.topic.min.isr=1

      # A start waits for the first of these, and after a kill for the last run's session too.
      group.initial.rebalance.delay.ms=0
      broker.heartbeat.interval.ms=250
      broker.session.timeout.ms=4000
      group.min.session.timeout.ms=1000

      # The defaults suit a machine of Kafka's own: the cleaner alone would take 128 MB of heap.
      log.cleaner.dedupe.buffer.size=4194304
      log.segment.bytes=134217728
      log.index.size.max.bytes=1048576
      num.network.threads=2
      num.io.threads=4
      background.threads=2
      group.coordinator.threads=1
      metadata.max.idle.interval.ms=0
      socket.send.buffer.bytes=-1
      socket.receive.buffer.bytes=-1
      """;

  private final Path folder;
  private final int port;
  private final Consumer<Properties> adjustment;
  private @Nullable KafkaRaftServer server;

  Kafka(Path folder, int port) {
    this(folder, port, properties -> {});
  }

  /** A node whose configuration is adjusted before each start, as for a secured listener. */
  public Kafka(Path folder, int port, Consumer<Properties> adjustment) {
    this.adjustment = adjustment;
    this.folder = folder;
    this.port = port;
  }

  public String bootstrapServers() {
    return "127.0.0.1:" + port;
  }

  @Override
  public String name() {
    return "Kafka";
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Map<String, String> settings() {
    return Map.of("BELFRY_KAFKA_BOOTSTRAP_SERVERS", bootstrapServers());
  }

  @Override
  public synchronized boolean running() {
    return server != null;
  }

  @Override
  public synchronized void start() {
    if (server != null) {
      return;
    }
    try {
      Properties properties = new Properties();
      properties.load(new StringReader(CONFIGURATION.formatted(port, Ports.free())));
      properties.setProperty("log.dirs", folder.resolve("data").toString());
      adjustment.accept(properties);
      if (!Files.exists(folder.resolve("data"))) {
        format(properties);
      }
      KafkaRaftServer starting =
          new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
      starting.startup();
      server = starting;
    } catch (IOException | RuntimeException e) {
      throw new CannotStart("Kafka did not start in " + folder + ": " + e, e);
    }
  }

  @Override
  public synchronized void stop() {
    if (server != null) {
      server.shutdown();
      server.awaitShutdown();
      server = null;
    }
  }

  private void format(Properties properties) throws IOException {
    Folders.makeWhole(
        folder.resolve("data"),
        draft -> {
          Properties drafted = new Properties();
          drafted.putAll(properties);
          drafted.setProperty("log.dirs", draft.toString());
          Path file = folder.resolve("format.properties");
          try (OutputStream out = Files.newOutputStream(file)) {
            drafted.store(out, null);
          }
          ByteArrayOutputStream said = new ByteArrayOutputStream();
          String[] arguments = {
            "format", "-t", Uuid.randomUuid().toString(), "-c", file.toString()
          };
          if (StorageTool.execute(arguments, new PrintStream(said, true, UTF_8)) != 0) {
            throw new IOException(said.toString(UTF_8));
          }
          Files.delete(file);
        });
  }
}
