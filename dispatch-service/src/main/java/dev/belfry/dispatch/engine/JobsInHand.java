package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.retries.Effects;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Delivery;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that this replica has read and not ended. They can queue for seconds, and must still
 * hear of what withdraws or replaces them meanwhile. Thread-safe.
 */
final class JobsInHand {
  private final Map<UUID, Job> byId = new ConcurrentHashMap<>();
  private final Map<UUID, Job> latestByCollapseKey = new ConcurrentHashMap<>();

  /** Those that were in hand at the last look. Only the looking thread uses it. */
  private Set<Job> seen = Set.of();

  /** Returns the job that has the same delivery in hand already, if there is one. */
  @Nullable Job claim(Job job) {
    Job original = byId.putIfAbsent(job.id, job);
    if (original == null) {
      var unused = job.ended.thenRun(() -> byId.remove(job.id, job));
    }
    return original;
  }

  /** Notes that a job is the latest with its collapse key, if it has one. */
  void noteCollapseKey(Job job) {
    UUID collapseKey = job.collapseKey;
    if (collapseKey == null) {
      return;
    }
    Job earlier = latestByCollapseKey.put(collapseKey, job);
    var unused = job.ended.thenRun(() -> latestByCollapseKey.remove(collapseKey, job));
    if (earlier != null) {
      earlier.successor = job;
    }
  }

  Collection<Job> all() {
    return byId.values();
  }

  /** Marks the withdrawn among those that have been here since the last look. */
  void markWithdrawn(Function<List<Delivery>, Withdrawn> lookUp, Instant now) {
    Set<Job> present = new HashSet<>(byId.values());
    List<Job> lingering = present.stream().filter(seen::contains).toList();
    seen = present;
    if (!lingering.isEmpty()) {
      Withdrawn withdrawn = lookUp.apply(lingering.stream().map(job -> job.delivery).toList());
      lingering.forEach(job -> job.withdrawn = Effects.withdrawn(withdrawn, job.delivery, now));
    }
  }
}
