package dev.belfry.dispatch.engine;

import dev.belfry.pipeline.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The jobs of one lane that wait in memory for their credential, and the rule for which of them go
 * to disk instead. A waiting job holds its batch open, and with it the other apps in that batch, so
 * once the credential has shown that it cannot keep up, new jobs get only a moment, and none at all
 * while the stage is crowded.
 *
 * <p>Thread-safe. Times are those of {@link System#nanoTime}.
 */
final class LaneQueue {
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  /** With no other app to hold up, Kafka is the better backlog. A stop must still drain in time. */
  private static final Duration PATIENCE_ALONE = Duration.ofSeconds(12);

  private static final long STRAINED_PATIENCE = Duration.ofMillis(250).toNanos();
  private static final long STRAIN_LASTS = Duration.ofSeconds(5).toNanos();
  private static final long WELL_FED = Duration.ofMillis(500).toNanos();
  private static final int FEWEST_WANTED = 5;

  /** A sender lags if it sends less than one job a millisecond for this long. */
  private static final Duration EXPRESS_LAG = Duration.ofMillis(100);

  private static final Duration BULK_LAG = Duration.ofMillis(500);

  private final JobsByOwner byOwner = new JobsByOwner();

  // The same jobs, oldest first.
  private final Set<Job> returned = new LinkedHashSet<>();
  private final Set<Job> fresh = new LinkedHashSet<>();

  private final StageLoad stage;
  private final Duration patience;
  private final Duration lag;
  private long strainedUntil;
  private long gaveWayUntil;
  private long keptUpAt;
  private int takenSinceKeptUp;
  private int takenSinceAsked;
  private int pace;

  LaneQueue(Lane lane, StageLoad stage, long now) {
    this.stage = stage;
    patience = stage.shared() ? PATIENCE : PATIENCE_ALONE;
    lag = lane == Lane.EXPRESS ? EXPRESS_LAG : BULK_LAG;
    strainedUntil = now;
    gaveWayUntil = now;
    keptUpAt = now;
  }

  /** Takes one batch's jobs. An {@code idle} sender has had no chance to fall behind. */
  void offer(List<Job> jobs, boolean idle, long now) {
    stage.add(jobs);
    synchronized (this) {
      if (idle && size() == 0 && now - gaveWayUntil >= 0) {
        keptUpAt = now;
      }
      jobs.forEach(job -> add(job, now));
    }
  }

  synchronized void add(Job job, long now) {
    job.queuedNanos = now;
    byAge(job).add(job);
    byOwner.add(job);
  }

  synchronized int size() {
    return returned.size() + fresh.size();
  }

  /** Removes jobs to send, owner by owner. Each that {@code admit} says yes to is returned. */
  synchronized List<Job> take(int most, Predicate<Job> admit, long now) {
    List<Job> taken = byOwner.take(most, admit);
    taken.forEach(job -> byAge(job).remove(job));
    takenSinceAsked += taken.size();
    takenSinceKeptUp += taken.size();
    if (takenSinceKeptUp >= lag.toMillis()) {
      takenSinceKeptUp = 0;
      keptUpAt = now;
    }
    return taken;
  }

  /** Removes the jobs that cannot be sent at all for now. */
  synchronized List<Job> takeBlocked(Predicate<Job> blocked) {
    List<Job> all = Stream.concat(returned.stream(), fresh.stream()).filter(blocked).toList();
    all.forEach(this::remove);
    return all;
  }

  /** Whether it is too slow to be holding on to a stage that others need. */
  synchronized boolean inTheWay(double rate, long now) {
    return (now - keptUpAt > lag.toNanos() || size() > rate) && stage.crowded();
  }

  /** Removes the jobs that have waited too long, given the sends allowed a second. */
  synchronized List<Job> takeOverdue(double rate, long now) {
    boolean strained = now - strainedUntil < 0 || size() > rate * (double) patience.toSeconds();
    List<Job> overdue = new ArrayList<>();
    moveOlder(returned, now - patience.toNanos(), overdue);
    moveOlder(fresh, now - (strained ? STRAINED_PATIENCE : patience.toNanos()), overdue);
    if (!overdue.isEmpty()) {
      strainedUntil = now + STRAIN_LASTS;
    }
    if (size() > 0 && inTheWay(rate, now)) {
      // What came from disk stays for a while, or the sender would have nothing to send.
      moveOlder(returned, now - WELL_FED, overdue);
      moveOlder(fresh, now, overdue);
      gaveWayUntil = now + STRAIN_LASTS;
    }
    return overdue;
  }

  /**
   * How many to fetch from the backlog: twice what was sent since the last call, so that a
   * recovered provider is brought up to speed gently and an idle replica fetches next to nothing.
   */
  synchronized int wanted(long now) {
    pace = Math.max(takenSinceAsked, pace * 3 / 4);
    takenSinceAsked = 0;
    return !returned.isEmpty() && now - returned.iterator().next().queuedNanos > WELL_FED
        ? 0
        : Math.max(FEWEST_WANTED, 2 * pace);
  }

  /** Starts gently again after an outage. */
  synchronized void forgetPace() {
    takenSinceAsked = 0;
    pace = 0;
  }

  private void moveOlder(Set<Job> from, long time, List<Job> to) {
    for (var jobs = from.iterator(); jobs.hasNext(); ) {
      Job job = jobs.next();
      if (job.queuedNanos - time >= 0) {
        return;
      }
      jobs.remove();
      byOwner.remove(job);
      to.add(job);
    }
  }

  private void remove(Job job) {
    byAge(job).remove(job);
    byOwner.remove(job);
  }

  private Set<Job> byAge(Job job) {
    return job.returned() ? returned : fresh;
  }
}
