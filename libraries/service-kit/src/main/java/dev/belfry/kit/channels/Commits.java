package dev.belfry.kit.channels;

import dev.belfry.kit.failures.Causes;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.jboss.logging.Logger;

/**
 * How far each of a channel's partitions is finished, and the commits that say so. The offsets are
 * read on the polling thread, so none is committed for a partition that has gone meanwhile.
 */
public final class Commits {
  private static final Logger LOG = Logger.getLogger(Commits.class);
  private static final Duration EVERY = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final Duration LAST_REBALANCE = Duration.ofSeconds(4);
  private static final Duration REBALANCE_POLL = Duration.ofMillis(50);

  private final String channel;
  private final PollingThread thread;
  private final UnaryOperator<Map<TopicPartition, OffsetAndMetadata>> marked;
  private final Map<TopicPartition, OffsetAndMetadata> finished = new ConcurrentHashMap<>();
  private volatile Map<TopicPartition, OffsetAndMetadata> committed = Map.of();

  /** What the polling thread has last sent, unless that has failed. */
  private Map<TopicPartition, OffsetAndMetadata> sent = Map.of();

  /** These two belong to the reader's thread. */
  private long lastAsked = System.nanoTime();

  private CompletableFuture<Void> asked = CompletableFuture.completedFuture(null);

  Commits(
      String channel,
      PollingThread thread,
      UnaryOperator<Map<TopicPartition, OffsetAndMetadata>> marked) {
    this.channel = channel;
    this.thread = thread;
    this.marked = marked;
  }

  /** Gives a partition of which nothing is finished yet an offset, so that it can bear a mark. */
  public void begun(TopicPartition partition, long first) {
    finished.putIfAbsent(partition, new OffsetAndMetadata(first));
  }

  /** Whether Kafka has confirmed all that is finished. */
  public boolean settled() {
    return marked.apply(finished).equals(committed);
  }

  /** Commits what is new, a few times a second at most. */
  public void nowAndThen() {
    if (System.nanoTime() - lastAsked >= EVERY.toNanos() && asked.isDone() && !settled()) {
      lastAsked = System.nanoTime();
      asked = thread.soon(this::commitAsync);
    }
  }

  /** Ends when Kafka has the offsets, and fails if that takes long. */
  public CompletableFuture<Void> now() {
    return thread.soon(this::commit).orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** In a rolling update the stop often meets a rebalance, which further polls bring to its end. */
  public void atStop() {
    long deadline = System.nanoTime() + LAST_REBALANCE.toNanos();
    while (!finished.isEmpty()) {
      Throwable failure = now().handle((nothing, error) -> error).join();
      if (failure == null) {
        return;
      }
      if (Causes.find(failure, RebalanceInProgressException.class) == null
          || System.nanoTime() - deadline > 0) {
        warnUncommitted(failure);
        return;
      }
      LockSupport.parkNanos(REBALANCE_POLL.toNanos());
    }
  }

  void finished(TopicPartition partition, long next) {
    finished.put(partition, new OffsetAndMetadata(next));
  }

  /** On the polling thread. */
  void handOver(Collection<TopicPartition> partitions) {
    try {
      thread.run(this::commit);
    } catch (KafkaException e) {
      warnUncommitted(e);
    }
    finished.keySet().removeAll(partitions);
  }

  void forgetAll() {
    finished.clear();
  }

  private void commit(Consumer<?, ?> consumer) {
    Map<TopicPartition, OffsetAndMetadata> offsets = marked.apply(finished);
    if (!offsets.isEmpty()) {
      consumer.commitSync(offsets, PATIENCE);
    }
    sent = offsets;
    committed = offsets;
  }

  private void commitAsync(Consumer<?, ?> consumer) {
    Map<TopicPartition, OffsetAndMetadata> offsets = marked.apply(finished);
    if (!offsets.equals(sent)) {
      sent = offsets;
      consumer.commitAsync(
          offsets,
          (same, error) -> {
            if (error != null) {
              sent = Map.of();
            } else if (offsets.equals(sent)) {
              committed = offsets;
            }
          });
    }
  }

  private void warnUncommitted(Throwable cause) {
    LOG.warnf("%s could not commit its last work: %s", channel, Causes.describe(cause));
  }
}
