package dev.belfry.kit.kafka;

import dev.belfry.kit.lifecycle.BulkTurns;
import dev.belfry.kit.lifecycle.Worker;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.KafkaSettings;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Makes the worker that runs a {@link Stage}. */
@Singleton
public class Stages {

  private final Semaphore suspectsTurn = new Semaphore(1);
  private final KafkaSettings kafka;
  private final Publisher publisher;
  private final BulkTurns turns;
  private final MeterRegistry registry;
  private final Clock clock;

  public Stages(
      Settings settings,
      Publisher publisher,
      BulkTurns turns,
      MeterRegistry registry,
      Clock clock) {
    this.turns = turns;
    this.kafka = settings.kafka();
    this.publisher = publisher;
    this.registry = registry;
    this.clock = clock;
  }

  public <T> Worker runner(String name, Stage<T> stage) {
    Batches<T> batches = new Batches<>(name, stage, publisher, turns, clock);
    Gauge.builder("belfry.stage.oldest.waiting", batches, Batches::oldestWaitingSeconds)
        .baseUnit("seconds")
        .description("The age of the oldest record that the stage has read and not finished")
        .tag("stage", name)
        .strongReference(true)
        .register(registry);
    return new StageRunner(
        name,
        stage,
        batches,
        new CrashGuard(stage.format(), suspectsTurn),
        () -> consumer(name, stage));
  }

  /**
   * A batch is built from several small polls, so that its size in bytes can be bounded. Only the
   * bulk lane carries large messages, which may be a megabyte each once they are decompressed.
   */
  static int recordsPerPoll(Stage<?> stage) {
    return Math.min(stage.name().endsWith(Lane.BULK.twin("")) ? 25 : 100, stage.mostPerBatch());
  }

  static String group(String stage) {
    return "belfry." + stage;
  }

  private KafkaConsumer<String, byte[]> consumer(String name, Stage<?> stage) {
    int sessionMillis = (int) kafka.sessionTimeout().toMillis();
    Map<String, Object> properties = kafka.connection();
    properties.put("group.id", group(name));
    properties.put("enable.auto.commit", false);
    properties.put("auto.offset.reset", "earliest");
    properties.put("allow.auto.create.topics", false);
    // A backend that publishes in a transaction must not notify for one that it aborted.
    properties.put("isolation.level", "read_committed");
    properties.put("max.poll.records", recordsPerPoll(stage));
    properties.put("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
    properties.put("session.timeout.ms", sessionMillis);
    properties.putIfAbsent("heartbeat.interval.ms", Math.min(2000, sessionMillis / 3));
    properties.putIfAbsent("fetch.max.bytes", 2 << 20);
    properties.putIfAbsent("max.partition.fetch.bytes", 256 << 10);
    properties.putIfAbsent("enable.metrics.push", false);
    return new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
  }
}
