package dev.belfry.kit.channels;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.lifecycle.Stall;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One incoming channel, as its commit handler sees it. It has its reader drain before a partition
 * goes, and commits after that, so a rebalance repeats nothing. The stock handlers commit first.
 */
public final class IncomingChannel implements KafkaCommitHandler {
  private static final Logger LOG = Logger.getLogger(IncomingChannel.class);

  /** The connector tries again well within this, so a longer silence means that polls work. */
  private static final Duration FAILURE_LASTS = Duration.ofSeconds(5);

  /** Whoever handles the channel's records. All of this is called on the polling thread. */
  public interface Reader {
    /** These records are on their way to the {@code Incoming} method. */
    void polled(ConsumerRecords<String, byte[]> records);

    /**
     * The partitions are this reader's from now on.
     *
     * @param generation of the group; older records of these partitions are no longer this reader's
     * @param committed what their last reader left, as far as Kafka has told
     */
    void assigned(
        Collection<TopicPartition> partitions,
        int generation,
        Map<TopicPartition, @Nullable OffsetAndMetadata> committed);

    /** Finishes and acknowledges what it can, and then forgets these partitions' records. */
    void revoked(Collection<TopicPartition> partitions);

    /** The offsets to commit, with whatever metadata their next reader should find. */
    Map<TopicPartition, OffsetAndMetadata> marked(Map<TopicPartition, OffsetAndMetadata> finished);
  }

  private final String name;
  private final String topic;
  private final PollingThread thread;
  private final Runnable subscribe;
  private final Commits commits;
  private final Stall reading = new Stall(System::nanoTime);
  private volatile long lastFailure = System.nanoTime();
  private volatile @Nullable Reader reader;
  private volatile boolean joined;
  private volatile boolean closed;

  IncomingChannel(String name, String topic, PollingThread thread, Runnable subscribe) {
    this.name = name;
    this.topic = topic;
    this.thread = thread;
    this.subscribe = subscribe;
    this.commits = new Commits(name, thread, finished -> reader().marked(finished));
  }

  /**
   * Starts to poll. Returns false while no consumer can be made, as when no broker's name resolves.
   */
  public boolean open(Reader reader) {
    this.reader = reader;
    try {
      // A failure during the subscription itself would end the channel for good.
      thread.afterPoll(consumer -> {}).join();
    } catch (CompletionException e) {
      failed(e);
      return false;
    }
    subscribe.run();
    return true;
  }

  /** Leaves the group, and commits nothing more. */
  public void close() {
    closed = true;
    commits.forgetAll();
    try {
      thread.close();
    } catch (RuntimeException e) {
      LOG.debugf("%s did not leave its group: %s", name, Causes.describe(e));
    }
  }

  public String topic() {
    return topic;
  }

  public PollingThread thread() {
    return thread;
  }

  public Commits commits() {
    return commits;
  }

  public boolean joined() {
    return joined;
  }

  /** Why it cannot read, if it cannot. */
  public @Nullable String stall() {
    return failedLately() ? reading.describe() : null;
  }

  @Override
  public <K, V> Uni<Void> handle(IncomingKafkaRecord<K, V> record) {
    commits.finished(
        new TopicPartition(record.getTopic(), record.getPartition()), record.getOffset() + 1);
    return Uni.createFrom().voidItem();
  }

  @Override
  public void partitionsAssigned(Collection<TopicPartition> partitions) {
    joined = true;
    if (partitions.isEmpty()) {
      return;
    }
    Map<TopicPartition, @Nullable OffsetAndMetadata> committed = new HashMap<>();
    try {
      thread.run(consumer -> committed.putAll(consumer.committed(Set.copyOf(partitions))));
    } catch (KafkaException e) {
      failed(e);
    }
    thread.run(
        consumer ->
            reader().assigned(partitions, consumer.groupMetadata().generationId(), committed));
  }

  /** Partitions that are lost already come here too, and Kafka then refuses their commit. */
  @Override
  public void partitionsRevoked(Collection<TopicPartition> partitions) {
    if (!partitions.isEmpty()) {
      reader().revoked(partitions);
      commits.handOver(partitions);
    }
  }

  Reader reader() {
    return requireNonNull(reader);
  }

  void failed(Throwable cause) {
    if (closed) {
      // The connector may have had one more poll in its queue.
      return;
    }
    if (!failedLately()) {
      reading.progressed();
    }
    lastFailure = System.nanoTime();
    reading.failed(cause);
    LOG.warnf("%s waits for Kafka: %s", name, Causes.describe(cause));
  }

  private boolean failedLately() {
    return System.nanoTime() - lastFailure < FAILURE_LASTS.toNanos();
  }
}
