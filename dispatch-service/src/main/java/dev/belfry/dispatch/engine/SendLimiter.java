package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.Breaker;
import dev.belfry.dispatch.protection.OriginBreakers;
import dev.belfry.dispatch.protection.Throttle;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Lane;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which of one credential's queued jobs may go: by its slots in flight, its rate and the
 * breaker of each job's origin. Its sender's thread calls it; any may release a slot.
 */
final class SendLimiter {
  private final Limits limits;
  private final OriginBreakers origins;
  private final Throttle throttle;
  private final InFlightSlots slots = new InFlightSlots();
  private long completions;

  SendLimiter(Limits limits, boolean rateLimited, OriginBreakers origins) {
    this.limits = limits;
    this.origins = origins;
    this.throttle =
        new Throttle(rateLimited ? limits.perSecond() : 0, limits.rampUp(), System.nanoTime());
  }

  int inFlight() {
    return slots.taken();
  }

  double rate() {
    return throttle.rate();
  }

  long nanosUntilPermit() {
    return throttle.nanosUntilNext();
  }

  void completed() {
    completions++;
  }

  void release(Job job) {
    slots.release(job);
  }

  /** Takes the jobs for one call of the transport, and ends those that must no longer go. */
  List<Job> admit(LaneQueue queue, Lane lane, Transport transport, Instant now) {
    int all = limits.inFlightAfter(completions, lane);
    int permits = throttle.available(System.nanoTime());
    if (permits > 0 && transport.fillsRequests()) {
      permits = Math.max(permits, (int) Math.min(transport.mostPerRequest(), throttle.rate()));
    }
    int most = Math.min(all - inFlight(), Math.min(permits, transport.mostPerRequest()));
    List<Job> jobs;
    Map<Job, Effects> ending = new HashMap<>();
    do {
      ending.clear();
      jobs =
          queue.take(
              most, job -> ends(job, ending, now) || claim(job, all, now), System.nanoTime());
      if (!ending.isEmpty()) {
        jobs.removeIf(ending::containsKey);
        ending.forEach(Job::end);
      }
    } while (!ending.isEmpty() && jobs.isEmpty());
    jobs.forEach(job -> job.started = true);
    throttle.spend(jobs.size());
    return jobs;
  }

  /** Whether its origin's breaker is open, and does not want it as a probe. */
  boolean blocks(Job job, Instant now) {
    Breaker breaker = origins.of(job.origin).breaker();
    return !breaker.closed() && !breaker.mayProbe(job.owner, now);
  }

  /** Whether it waits for its owner's other requests. */
  boolean waitsForItsOwner(Job job) {
    return slots.ownerHasShare(
        job, limits.inFlightAfter(completions, job.delivery.message().lane()));
  }

  private boolean claim(Job job, int all, Instant now) {
    if (!slots.offers(job, all)) {
      return false;
    }
    Breaker breaker = origins.of(job.origin).breaker();
    if (!breaker.admit(job.owner, now)) {
      return false;
    }
    job.round = breaker.round();
    slots.take(job);
    return true;
  }

  private static boolean ends(Job job, Map<Job, Effects> ending, Instant now) {
    Effects end = job.endUnsent(now);
    if (end != null) {
      ending.put(job, end);
    }
    return end != null;
  }
}
