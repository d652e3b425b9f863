package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.transport.Transport;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One credential's slots in flight. What an owner or a named origin may hold follows what is still
 * free, so one whose requests hang leaves room, and so do several. Thread-safe.
 */
final class InFlightSlots {
  /** An owner stops at a quarter of what is free, which alone is a fifth of all. */
  private static final int FREE_PER_SLOT_OF_OWNER = 4;

  /** An origin may serve most users, so it stops at three quarters of all. */
  private static final int SLOTS_OF_ORIGIN_PER_FREE = 3;

  /** With every slot taken, a user's few devices still go together. */
  private static final int MOST_ASSURED = 8;

  private static final int SLOTS_PER_ASSURED = 50;

  private final Map<String, Integer> byOwner = new HashMap<>();
  private final Map<String, Integer> byOrigin = new HashMap<>();
  private volatile int taken;

  int taken() {
    return taken;
  }

  /** Whether a job may have a slot, of the {@code all} that its lane may fill. */
  synchronized boolean offers(Job job, int all) {
    return taken < all
        && !ownerHasShare(job, all)
        && byOrigin.getOrDefault(job.origin, 0) < (long) SLOTS_OF_ORIGIN_PER_FREE * (all - taken);
  }

  synchronized boolean ownerHasShare(Job job, int all) {
    int assured = Math.max(1, Math.min(MOST_ASSURED, all / SLOTS_PER_ASSURED));
    return byOwner.getOrDefault(job.owner, 0)
        >= Math.max(assured, (all - taken) / FREE_PER_SLOT_OF_OWNER);
  }

  void take(Job job) {
    count(job, 1);
  }

  void release(Job job) {
    count(job, -1);
  }

  private synchronized void count(Job job, int step) {
    taken = taken + step;
    byOwner.merge(job.owner, step, InFlightSlots::sum);
    if (!job.origin.equals(Transport.SOLE_ORIGIN)) {
      byOrigin.merge(job.origin, step, InFlightSlots::sum);
    }
  }

  private static @Nullable Integer sum(Integer held, Integer step) {
    return held + step == 0 ? null : held + step;
  }
}
