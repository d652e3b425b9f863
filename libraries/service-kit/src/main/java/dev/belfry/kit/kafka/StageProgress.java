package dev.belfry.kit.kafka;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Tells whether a stage, on whichever replica, has finished all that its topic holds by now. */
@Singleton
public class StageProgress {
  private static final long LOOK_EVERY_MILLIS = 20;
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

  private record Place(String stage, TopicPartition partition) {}

  private final Cluster cluster;
  private final Map<Place, Long> finished = new ConcurrentHashMap<>();
  private volatile long askAgainAt = System.nanoTime();

  StageProgress(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Returns once it has, or once {@code giveUp} says so. */
  public void catchUp(String stage, String topic, BooleanSupplier giveUp) {
    await(stage, () -> cluster.partitions(topic), giveUp);
  }

  /**
   * The same for the records with one key. Returns false if it gave up. While Kafka does not answer
   * nothing can be published either, and that counts as caught up.
   */
  public boolean catchUp(String stage, String topic, String key, BooleanSupplier giveUp) {
    return await(
        stage,
        () -> List.of(Publisher.place(topic, key, cluster.partitions(topic).size())),
        giveUp);
  }

  private boolean await(
      String stage, Supplier<List<TopicPartition>> partitions, BooleanSupplier giveUp) {
    if (System.nanoTime() - askAgainAt < 0) {
      return true;
    }
    try {
      Map<TopicPartition, Long> ends = cluster.offsets(partitions.get(), OffsetSpec.latest());
      if (!reached(stage, ends)) {
        // What retention has deleted will never be read.
        note(stage, cluster.offsets(ends.keySet(), OffsetSpec.earliest()));
        for (note(stage, cluster.committed(Stages.group(stage)));
            !reached(stage, ends);
            note(stage, cluster.committed(Stages.group(stage)))) {
          if (giveUp.getAsBoolean()) {
            return false;
          }
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LOOK_EVERY_MILLIS));
        }
      }
    } catch (KafkaException unavailable) {
      askAgainAt = System.nanoTime() + AFTER_FAILURE.toNanos();
    }
    return true;
  }

  private void note(String stage, Map<TopicPartition, Long> offsets) {
    offsets.forEach(
        (partition, offset) -> finished.merge(new Place(stage, partition), offset, Math::max));
  }

  private boolean reached(String stage, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(
            end -> finished.getOrDefault(new Place(stage, end.getKey()), 0L) >= end.getValue());
  }
}
