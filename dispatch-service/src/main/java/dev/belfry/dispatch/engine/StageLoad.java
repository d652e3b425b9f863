package dev.belfry.dispatch.engine;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.lanes.Cost;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * What the senders hold of one stage, which all apps of a provider and lane share. A batch counts
 * whole until its last job is safe, as it does for the stage. Thread-safe.
 */
final class StageLoad {
  /** Half of what a stage takes in hand before it stops reading. */
  private static final int CROWD = 2500;

  private static final long CROWD_BYTES = 6 << 20;

  /** About what a message's ids, times and field names take, which its weight leaves out. */
  private static final int ENVELOPE_BYTES = 250;

  /** Guarded by the load that it is part of. */
  private static final class Batch {
    private int unsafe;
    private int jobs;
    private long bytes;
  }

  private final boolean shared;
  private final IdentityHashMap<Outbox, Batch> batches = new IdentityHashMap<>();
  private final Set<String> apps = new HashSet<>();
  private int jobs;
  private long bytes;

  /** {@code shared} says that more than one app uses the provider. */
  StageLoad(boolean shared) {
    this.shared = shared;
  }

  boolean shared() {
    return shared;
  }

  /**
   * Whether other apps would soon have to wait for what is held. One that has sent nothing through
   * this stage is no reason to move a slow start's work to disk.
   */
  synchronized boolean crowded() {
    return apps.size() > 1 && (jobs > CROWD || bytes > CROWD_BYTES);
  }

  /** Counts one sender's part of a batch. */
  void add(List<Job> part) {
    if (shared) {
      Outbox outbox = part.get(0).outbox;
      Batch batch = grow(outbox, part.get(0).delivery.app(), part.size(), bytes(part));
      var unused =
          CompletableFuture.allOf(
                  part.stream().map(job -> job.safe).toArray(CompletableFuture<?>[]::new))
              .whenComplete((safe, failure) -> shrink(outbox, batch));
    }
  }

  private synchronized Batch grow(Outbox outbox, String app, int moreJobs, long moreBytes) {
    apps.add(app);
    Batch batch = batches.computeIfAbsent(outbox, first -> new Batch());
    batch.unsafe++;
    batch.jobs += moreJobs;
    batch.bytes += moreBytes;
    jobs += moreJobs;
    bytes += moreBytes;
    return batch;
  }

  private synchronized void shrink(Outbox outbox, Batch batch) {
    if (--batch.unsafe == 0) {
      batches.remove(outbox);
      jobs -= batch.jobs;
      bytes -= batch.bytes;
    }
  }

  /** A stage reckons with a copy of the message for each job. A bundle's is weighed once. */
  private static long bytes(List<Job> part) {
    IdentityHashMap<Message, Long> weights = new IdentityHashMap<>();
    long bytes = 0;
    for (Job job : part) {
      bytes += ENVELOPE_BYTES + weights.computeIfAbsent(job.delivery.message(), Cost::weight);
    }
    return bytes;
  }
}
