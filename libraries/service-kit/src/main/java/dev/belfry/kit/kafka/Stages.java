package dev.belfry.kit.kafka;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.channels.IncomingChannels;
import dev.belfry.kit.lifecycle.BulkTurns;
import dev.belfry.kit.lifecycle.Worker;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** The stages of this process, each behind the Reactive Messaging channel of its name. */
@Singleton
public class Stages {
  private final Semaphore suspectsTurn = new Semaphore(1);
  private final Map<String, StageWorker> byChannel = new ConcurrentHashMap<>();
  private final IncomingChannels channels;
  private final Publisher publisher;
  private final BulkTurns turns;
  private final MeterRegistry registry;
  private final Clock clock;

  public Stages(
      IncomingChannels channels,
      Publisher publisher,
      BulkTurns turns,
      MeterRegistry registry,
      Clock clock) {
    this.channels = channels;
    this.turns = turns;
    this.publisher = publisher;
    this.registry = registry;
    this.clock = clock;
  }

  /**
   * Hands a poll to the stage of the channel that it came from. That stage acknowledges the records
   * once their effects are durable, and pauses the channel while it has no room for more.
   */
  @SuppressWarnings("unchecked") // Metadata is found by its raw class.
  public CompletionStage<Void> offer(KafkaRecordBatch<String, byte[]> poll) {
    IncomingKafkaRecordBatchMetadata<String, byte[]> records =
        poll.getMetadata(IncomingKafkaRecordBatchMetadata.class).orElseThrow();
    requireNonNull(byChannel.get(records.getChannel())).offer(records);
    return CompletableFuture.completedFuture(null);
  }

  /** The stage's channel starts to poll when this worker is started, and not before. */
  public <T> Worker worker(String name, Stage<T> stage) {
    Batches<T> batches = new Batches<>(name, stage, publisher, turns, clock);
    Gauge.builder("belfry.stage.oldest.waiting", batches, Batches::oldestWaitingSeconds)
        .baseUnit("seconds")
        .description("The age of the oldest record that the stage has read and not finished")
        .tag("stage", name)
        .strongReference(true)
        .register(registry);
    CrashGuard guard = new CrashGuard(stage.format(), suspectsTurn);
    StageWorker worker = new StageWorker(name, stage, channels.get(channel(name)), batches, guard);
    byChannel.put(channel(name), worker);
    return worker;
  }

  public String topic(String stage) {
    return channels.get(channel(stage)).topic();
  }

  /** A channel's name may hold no dots. */
  static String channel(String stage) {
    return stage.replace('.', '-');
  }

  static String group(String stage) {
    return "belfry." + stage;
  }
}
