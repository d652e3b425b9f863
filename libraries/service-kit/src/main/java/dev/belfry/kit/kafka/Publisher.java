package dev.belfry.kit.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Topics;
import dev.belfry.kit.channels.OutgoingChannels;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.telemetry.OutcomeLog;
import dev.belfry.kit.telemetry.Traces;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Function;
import net.jpountz.util.Native;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jboss.logging.Logger;

/** Publishes to Kafka, through the {@link OutgoingChannels}. */
@Singleton
public class Publisher {
  private static final Duration HTTP_PATIENCE = Duration.ofSeconds(5);

  private final Lazy<Producer<String, byte[]>> express;
  private final Lazy<Producer<String, byte[]>> bulk;
  private final OutcomeMeters meters;
  private final OutcomeLog log;
  private final Traces traces;
  private final Clock clock;

  @Inject
  Publisher(OutgoingChannels channels, Settings settings, MeterRegistry registry, Clock clock) {
    this(channels::producer, settings, registry, clock);
  }

  /** {@code producers} gives each channel's. */
  public Publisher(
      Function<String, Producer<String, byte[]>> producers,
      Settings settings,
      MeterRegistry registry,
      Clock clock) {
    this.clock = clock;
    useNativeCompression();
    this.express = new Lazy<>(() -> producers.apply(OutgoingChannels.EXPRESS));
    this.bulk = new Lazy<>(() -> producers.apply(OutgoingChannels.BULK));
    this.meters = new OutcomeMeters(registry);
    this.log = new OutcomeLog(settings.telemetry().logOutcomes(), System::nanoTime);
    this.traces = Traces.from(settings.telemetry());
  }

  public Outbox outbox() {
    return outbox("publish");
  }

  /** An outbox for the work of that name, which is what its spans are called. */
  public Outbox outbox(String work) {
    return new Outbox(this, meters, log, traces.begin(work));
  }

  /**
   * Returns once Kafka has all that {@code records} sent. For HTTP routes.
   *
   * @throws Outage if Kafka has not said so within a few seconds
   */
  public void publish(Consumer<Outbox> records) {
    Outbox outbox = outbox();
    records.accept(outbox);
    outbox.await(HTTP_PATIENCE);
  }

  Producer<String, byte[]> producerFor(String topic) {
    return topic.endsWith(".bulk") || topic.equals(Topics.OUTCOMES) ? bulk.get() : express.get();
  }

  /** Where Kafka's producer puts a record with this key. */
  static TopicPartition place(String topic, String key, int partitions) {
    return new TopicPartition(
        topic, Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions);
  }

  Instant now() {
    return clock.instant();
  }

  int partitions(String topic) {
    return producerFor(topic).partitionsFor(topic).size();
  }

  @PreDestroy
  void close() {
    traces.close();
  }

  /** Under Quarkus' class loader LZ4 takes its slower Java code unless the library is loaded. */
  private static void useNativeCompression() {
    try {
      Native.load();
    } catch (LinkageError | RuntimeException e) {
      Logger.getLogger(Publisher.class).debugf("Compressing in Java: %s", Causes.describe(e));
    }
  }
}
