package dev.belfry.dispatch.engine;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The jobs of one lane that wait in memory for their credential, and the rule for which of them go
 * to disk instead. A waiting job holds its batch open, and with it the other apps in that batch, so
 * once the credential has shown that it cannot keep up, new jobs get only a moment.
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

  /** Those that have waited on disk or lost their connection, and so go first. */
  private final Deque<Job> returned = new ArrayDeque<>();

  private final Deque<Job> fresh = new ArrayDeque<>();
  private final Duration patience;
  private long strainedUntil;
  private int takenSinceAsked;
  private int pace;

  /** {@code alone} says that no other app uses the provider. */
  LaneQueue(boolean alone, long now) {
    patience = alone ? PATIENCE_ALONE : PATIENCE;
    strainedUntil = now;
  }

  synchronized void add(List<Job> jobs, long now) {
    for (Job job : jobs) {
      job.queuedNanos = now;
      (job.resent || job.delivery.attempt().waiting() ? returned : fresh).add(job);
    }
  }

  synchronized int size() {
    return returned.size() + fresh.size();
  }

  synchronized List<Job> take(int most) {
    int count = Math.min(most, size());
    List<Job> taken = new ArrayList<>(count);
    while (taken.size() < count) {
      taken.add((returned.isEmpty() ? fresh : returned).remove());
    }
    takenSinceAsked += count;
    return taken;
  }

  synchronized List<Job> takeAll() {
    List<Job> all = take(size());
    takenSinceAsked = 0;
    pace = 0;
    return all;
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
    return overdue;
  }

  /**
   * How many to fetch from the backlog: twice what was sent since the last asking, so that a
   * recovered provider is brought up to speed gently and an idle replica fetches next to nothing.
   */
  synchronized int wanted(long now) {
    pace = Math.max(takenSinceAsked, pace * 3 / 4);
    takenSinceAsked = 0;
    Job oldest = returned.peek();
    return oldest != null && now - oldest.queuedNanos > WELL_FED
        ? 0
        : Math.max(FEWEST_WANTED, 2 * pace);
  }

  private static void moveOlder(Deque<Job> from, long time, List<Job> to) {
    while (!from.isEmpty() && from.element().queuedNanos - time < 0) {
      to.add(from.remove());
    }
  }
}
