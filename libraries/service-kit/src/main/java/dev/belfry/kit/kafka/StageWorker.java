package dev.belfry.kit.kafka;

import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.kit.channels.IncomingChannel;
import dev.belfry.kit.lifecycle.Worker;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Joins what a channel offers into batches, and runs its stage's handler on them. */
final class StageWorker extends Worker implements IncomingChannel.Reader {
  private static final Duration IDLE = Duration.ofSeconds(5);
  private static final Duration BUSY = Duration.ofMillis(50);
  private static final Duration DRAIN = Duration.ofSeconds(18);

  private final IncomingChannel channel;
  private final Batches<?> batches;
  private final CrashGuard guard;
  private final Polled polled;
  private final Backpressure backpressure;

  /** Guards the batches and the crash guard, which the polling thread takes over in a rebalance. */
  private final Lock lock = new ReentrantLock(true);

  private boolean open;

  StageWorker(
      String name, Stage<?> stage, IncomingChannel channel, Batches<?> batches, CrashGuard guard) {
    super(name);
    this.channel = channel;
    this.batches = batches;
    this.guard = guard;
    this.polled = new Polled(stage);
    this.backpressure =
        new Backpressure(
            channel.thread(),
            polled,
            ClientProperties.recordsPerPoll(Stages.channel(name)),
            stage.cadence());
  }

  /** On the event loop. */
  void offer(IncomingKafkaRecordBatchMetadata<String, byte[]> poll) {
    if (polled.add(poll)) {
      batches.signal();
    }
  }

  @Override
  public boolean ready() {
    return channel.joined();
  }

  @Override
  public @Nullable String stall() {
    String unread = channel.stall();
    return unread != null ? unread : batches.stall();
  }

  @Override
  protected void turn() {
    open = open || channel.open(this);
    if (!open) {
      rest(Duration.ofSeconds(2));
      return;
    }
    Duration wait;
    lock.lock();
    try {
      settle();
      wait = startNext();
    } finally {
      lock.unlock();
    }
    backpressure.resumeIfThereIsRoom();
    batches.awaitSignal(wait);
  }

  @Override
  protected void wake() {
    batches.signal();
  }

  @Override
  protected void finish() {
    locked(
        () -> {
          drain();
          batches.abandon();
        });
    channel.commits().atStop();
    channel.close();
  }

  /** Another replica can then take the partitions, and finds the marks as they stand. */
  @Override
  protected void abort() {
    locked(batches::abandon);
    channel.close();
    locked(guard::unmark);
  }

  @Override
  public void polled(ConsumerRecords<String, byte[]> records) {
    backpressure.afterPoll(records);
  }

  @Override
  public void assigned(
      Collection<TopicPartition> partitions,
      int generation,
      Map<TopicPartition, @Nullable OffsetAndMetadata> committed) {
    polled.assign(partitions, generation);
    locked(() -> guard.assigned(committed));
  }

  @Override
  public void revoked(Collection<TopicPartition> partitions) {
    locked(
        () -> {
          polled.revoke(partitions);
          drain();
          batches.revoke(partitions);
        });
    batches.signal();
  }

  @Override
  public Map<TopicPartition, OffsetAndMetadata> marked(
      Map<TopicPartition, OffsetAndMetadata> finished) {
    return guard.marked(finished);
  }

  private void settle() {
    batches.advance();
    batches.acknowledgeFinished();
    if (batches.inOutage()) {
      guard.unmark();
    } else if (guard.hasTurn() && batches.isEmpty()) {
      guard.unmark();
      var unused = channel.commits().now();
    }
    channel.commits().nowAndThen();
  }

  /** Starts a batch if one is due, and returns how long to wait for news before looking again. */
  private Duration startNext() {
    if (!batches.haveRoom() || guard.hasTurn() || polled.isEmpty()) {
      return batches.isEmpty() && channel.commits().settled() ? IDLE : BUSY;
    }
    if (guard.suspects(polled.first())) {
      Batch suspects = batches.isEmpty() ? guard.nextSuspects(polled) : null;
      if (suspects != null) {
        batches.add(withMark(suspects));
      }
      return BUSY;
    }
    Duration early = backpressure.untilNextBatch();
    if (!early.isZero() && !polled.fillsBatch()) {
      return early;
    }
    Batch batch = polled.nextBatch(next -> !guard.suspects(next));
    backpressure.whileHandling(() -> batches.add(guard.begin(batch) ? withMark(batch) : batch));
    return Duration.ZERO;
  }

  /** A mark that cannot be committed, as during a rebalance, is no reason to hold a batch back. */
  private Batch withMark(Batch batch) {
    batch.firstOffsets.forEach(channel.commits()::begun);
    batch.notBefore = channel.commits().now();
    var unused = batch.notBefore.whenComplete((nothing, error) -> batches.signal());
    return batch;
  }

  private void drain() {
    batches.awaitRunning(DRAIN);
    batches.acknowledgeFinished();
    guard.unmark();
  }

  private void locked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }
}
