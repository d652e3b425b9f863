package dev.belfry.kit.kafka;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.lifecycle.Stall;
import dev.belfry.kit.lifecycle.Worker;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Polls for a stage and commits what it has finished. It keeps polling, paused, while the stage
 * waits, so an outage costs no rebalance; and it drains before it gives up a partition, so a
 * rebalance repeats nothing.
 */
final class StageRunner extends Worker implements ConsumerRebalanceListener {
  private static final Logger LOG = Logger.getLogger(StageRunner.class);
  private static final Duration POLL_IDLE = Duration.ofMillis(500);
  private static final Duration POLL_BUSY = Duration.ofMillis(50);
  private static final Duration COMMIT_EVERY = Duration.ofMillis(200);
  private static final Duration DRAIN = Duration.ofSeconds(18);
  private static final Duration LAST_REBALANCE = Duration.ofSeconds(4);
  private static final Duration LAST_COMMIT = Duration.ofSeconds(2);

  private final Stage<?> stage;
  private final Batches<?> batches;
  private final CrashGuard guard;
  private final Stall reading = new Stall(System::nanoTime);
  private final Lazy<KafkaConsumer<String, byte[]>> consumer;

  /** How far each partition is finished. */
  private final Map<TopicPartition, OffsetAndMetadata> finished = new HashMap<>();

  /** A rebalance can come between the polls that fill it. */
  private final Polled polled;

  private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
  private long lastCommit = System.nanoTime();
  private long nextBatch = System.nanoTime();
  private volatile boolean joined;

  StageRunner(
      String name,
      Stage<?> stage,
      Batches<?> batches,
      CrashGuard guard,
      Supplier<KafkaConsumer<String, byte[]>> consumers) {
    super(name);
    this.stage = stage;
    this.batches = batches;
    this.guard = guard;
    this.polled = new Polled(stage);
    this.consumer =
        new Lazy<>(
            () -> {
              KafkaConsumer<String, byte[]> made = consumers.get();
              made.subscribe(stage.topics(), this);
              return made;
            });
  }

  @Override
  public boolean ready() {
    return joined;
  }

  @Override
  public @Nullable String stall() {
    String unread = reading.describe();
    return unread != null ? unread : batches.stall();
  }

  @Override
  protected void turn() {
    try {
      batches.advance();
      batches.collectFinished(finished);
      if (batches.inOutage()) {
        guard.unmark();
      } else if (guard.hasTurn() && batches.isEmpty()) {
        guard.unmark();
        commit();
      }
      commitNowAndThen();
      read();
      reading.progressed();
    } catch (KafkaException e) {
      reading.failed(e);
      LOG.warnf("%s waits for Kafka: %s", name(), Causes.describe(e));
      rest(Duration.ofSeconds(2));
    }
  }

  @Override
  protected void finish() {
    drain();
    commitThroughRebalance();
    finished.clear();
    polled.abandon();
    consumer.ifMade(made -> made.close(CloseOptions.timeout(LAST_COMMIT)));
  }

  /** Another replica can then take the partitions, and finds the marks as they stand. */
  @Override
  protected void abort() {
    finished.clear();
    batches.abandon();
    polled.abandon();
    guard.unmark();
    consumer.ifMade(made -> made.close(CloseOptions.timeout(LAST_COMMIT)));
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    joined = true;
    if (!partitions.isEmpty()) {
      guard.assigned(consumer.get().committed(Set.copyOf(partitions)));
    }
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    if (!partitions.isEmpty()) {
      drain();
      try {
        commit();
      } catch (KafkaException e) {
        warnUncommitted(e);
      }
      onPartitionsLost(partitions);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    guard.unmark();
    finished.keySet().removeAll(partitions);
    Map<TopicPartition, Long> unfinished = batches.abandon();
    polled.abandon().forEach(unfinished::putIfAbsent);
    unfinished.keySet().removeAll(partitions);
    unfinished.forEach(consumer.get()::seek);
  }

  private void read() {
    KafkaConsumer<String, byte[]> kafka = consumer.get();
    if (!batches.haveRoom() || guard.hasTurn()) {
      standBy(kafka);
      return;
    }
    if (!polled.isEmpty() && guard.suspects(polled.first())) {
      Batch suspects = batches.isEmpty() ? guard.nextSuspects(polled) : null;
      if (suspects == null) {
        standBy(kafka);
      } else {
        startMarked(suspects);
      }
      return;
    }
    boolean idle = batches.isEmpty() && guard.marked(finished).equals(committed);
    fill(kafka, idle ? POLL_IDLE : POLL_BUSY);
    if (!polled.isEmpty() && !guard.suspects(polled.first())) {
      Duration cadence = stage.cadence();
      nextBatch = System.nanoTime() + cadence.toNanos();
      boolean full = polled.fillsBatch();
      Batch batch = polled.nextBatch(next -> !guard.suspects(next));
      if (guard.begin(batch)) {
        startMarked(batch);
      } else {
        batches.add(batch);
      }
      if (!full) {
        // Polling all the while would fetch each record by itself.
        rest(untilNextBatch().minus(cadence.dividedBy(2)));
      }
    }
  }

  private void standBy(KafkaConsumer<String, byte[]> kafka) {
    kafka.pause(kafka.assignment());
    // Partitions assigned during this poll are not paused, so it can still return records.
    poll(kafka, Duration.ZERO);
    batches.awaitProgress();
  }

  /** A mark that cannot be committed, as during a rebalance, is no reason to hold a batch back. */
  private void startMarked(Batch batch) {

    batch.firstOffsets.forEach(
        (at, first) -> finished.putIfAbsent(at, new OffsetAndMetadata(first)));
    try {
      commit();
    } catch (KafkaException e) {
      LOG.debugf("%s could not mark a batch: %s", name(), Causes.describe(e));
    }
    batches.add(batch);
  }

  /** Takes what arrives until the next batch is due, which for a lone record is at once. */
  private void fill(KafkaConsumer<String, byte[]> kafka, Duration patience) {
    if (polled.fillsBatch()) {
      // One poll of bundles can hold many batches, and a rebalance must not wait for them all.
      kafka.pause(kafka.assignment());
      poll(kafka, Duration.ZERO);
      return;
    }
    kafka.resume(kafka.paused());
    int count;
    do {
      count = poll(kafka, polled.isEmpty() ? patience : untilNextBatch());
    } while (count > 0
        && !polled.fillsBatch()
        && (count == Stages.recordsPerPoll(stage) || untilNextBatch().toMillis() > 0));
  }

  private int poll(KafkaConsumer<String, byte[]> kafka, Duration patience) {
    ConsumerRecords<String, byte[]> records = kafka.poll(patience);
    records.forEach(polled::add);
    return records.count();
  }

  private Duration untilNextBatch() {
    return Duration.ofNanos(Math.max(0, nextBatch - System.nanoTime()));
  }

  private void commitNowAndThen() {
    if (System.nanoTime() - lastCommit >= COMMIT_EVERY.toNanos()
        && !guard.marked(finished).equals(committed)) {
      lastCommit = System.nanoTime();
      committed = guard.marked(finished);
      if (!committed.isEmpty()) {
        consumer.get().commitAsync(committed, (offsets, error) -> forgetIfFailed(error));
      }
    }
  }

  private void forgetIfFailed(@Nullable Exception error) {
    if (error != null) {
      committed = Map.of();
    }
  }

  private void drain() {
    long deadline = System.nanoTime() + DRAIN.toNanos();
    while (batches.anyRunning() && System.nanoTime() - deadline < 0) {
      batches.awaitProgress();
    }
    batches.collectFinished(finished);
    guard.unmark();
  }

  /** In a rolling update the stop often meets a rebalance, which only polling brings to its end. */
  private void commitThroughRebalance() {
    long deadline = System.nanoTime() + LAST_REBALANCE.toNanos();
    batches.abandon();
    try {
      while (true) {
        try {
          commit();
          return;
        } catch (RebalanceInProgressException e) {
          if (System.nanoTime() - deadline > 0) {
            throw e;
          }
          consumer.get().pause(consumer.get().assignment());
          consumer.get().poll(POLL_BUSY);
        }
      }
    } catch (KafkaException e) {
      warnUncommitted(e);
    }
  }

  private void commit() {
    if (!finished.isEmpty()) {
      Map<TopicPartition, OffsetAndMetadata> offsets = guard.marked(finished);
      consumer.get().commitSync(offsets, LAST_COMMIT);
      committed = offsets;
    }
  }

  private void warnUncommitted(KafkaException cause) {
    LOG.warnf("%s could not commit its last work: %s", name(), Causes.describe(cause));
  }
}
