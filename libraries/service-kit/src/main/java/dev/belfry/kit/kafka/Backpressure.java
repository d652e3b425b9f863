package dev.belfry.kit.kafka;

import dev.belfry.kit.channels.PollingThread;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * Keeps a channel from reading more than its stage's next batch, and from fetching each record by
 * itself. The connector's own pausing counts polls whatever their size, and spins while it lasts.
 */
final class Backpressure {
  /** Long enough for two fetches: the one that was under way, and one for all that came since. */
  private static final Duration TO_FILL_A_BATCH = Duration.ofMillis(10);

  private final PollingThread thread;
  private final Polled polled;
  private final int recordsPerPoll;
  private final long cadence;
  private final long fillTime;
  private final AtomicBoolean paused = new AtomicBoolean();
  private volatile long nextBatch = System.nanoTime();
  private volatile boolean handling;

  Backpressure(PollingThread thread, Polled polled, int recordsPerPoll, Duration cadence) {
    this.thread = thread;
    this.polled = polled;
    this.recordsPerPoll = recordsPerPoll;
    this.cadence = cadence.toNanos();
    this.fillTime = Math.min(TO_FILL_A_BATCH.toNanos(), this.cadence / 2);
  }

  /** On the polling thread, before its next poll. */
  void afterPoll(ConsumerRecords<String, byte[]> records) {
    polled.expect(records);
    if (!polled.hasRoom()) {
      // A paused consumer goes on polling, so an outage costs no rebalance.
      thread.run(consumer -> consumer.pause(consumer.assignment()));
      paused.set(true);
    } else if (records.count() < recordsPerPoll) {
      long early = untilNextBatch().toNanos() - fillTime;
      long rest = early > 0 ? early : handling ? fillTime : 0;
      if (rest > 0) {
        var unused = thread.afterPoll(consumer -> LockSupport.parkNanos(rest));
      }
    }
  }

  void resumeIfThereIsRoom() {
    if (paused.get() && polled.hasRoom() && paused.getAndSet(false)) {
      var unused = thread.soon(consumer -> consumer.resume(consumer.paused()));
    }
  }

  /** Zero for a lone record, whose batch starts at once. */
  Duration untilNextBatch() {
    return Duration.ofNanos(Math.max(0, nextBatch - System.nanoTime()));
  }

  /** Starts a batch that has been taken from what was polled, while the next one is read. */
  void whileHandling(Runnable batch) {
    nextBatch = System.nanoTime() + cadence;
    resumeIfThereIsRoom();
    handling = true;
    try {
      batch.run();
    } finally {
      handling = false;
    }
  }
}
