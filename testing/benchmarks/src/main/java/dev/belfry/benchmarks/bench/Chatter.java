package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.Pace;
import dev.belfry.benchmarks.sink.Arrivals;
import dev.belfry.benchmarks.sink.Tokens;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Chat messages at a steady rate, each timed from when it was due until the sink had it. */
final class Chatter {
  /** Beyond every device's number. */
  private static final int FIRST_PROBE = 1 << 30;

  private final Rig rig;
  private final Arrivals arrivals;
  private final long[] dueAt;
  private final CompletableFuture<Integer> sent;
  private volatile boolean stopped;

  /** Begins at once, and goes on for {@code longest} or until it is stopped. */
  Chatter(Rig rig, Backend backend, int perSecond, Duration longest) {
    this.rig = rig;
    this.dueAt = new long[perSecond * (int) longest.toSeconds()];
    this.arrivals = rig.sink.expect(FIRST_PROBE, dueAt.length);
    this.sent =
        CompletableFuture.supplyAsync(
            () -> talk(backend, new Pace(perSecond)), work -> new Thread(work, "chatter").start());
  }

  void stop() {
    stopped = true;
  }

  /** Waits for the end, and notes the median and the 99th percentile. */
  void noteAs(Measure p50, Measure p99) throws InterruptedException {
    double[] millis = sortedMillis();
    rig.note(p50, millis[(millis.length - 1) / 2]);
    rig.note(p99, p99(millis));
  }

  static double p99(double[] sorted) {
    return sorted[(int) Math.ceil(sorted.length * 0.99) - 1];
  }

  /** Waits for the end. */
  double[] sortedMillis() throws InterruptedException {
    int count = sent.join();
    arrivals.await(count, rig.progress.towards(count));
    rig.sink.settle(arrivals, count);
    return IntStream.range(0, count)
        .mapToDouble(at -> (arrivals.nanoTime(at) - dueAt[at]) / 1e6)
        .sorted()
        .toArray();
  }

  private int talk(Backend backend, Pace pace) {
    int count = 0;
    for (; count < dueAt.length && !stopped; count++) {
      dueAt[count] = pace.turn(count);
      int user = ThreadLocalRandom.current().nextInt(rig.users);
      backend.chat(
          user, Chat.newId(), ",\"collapseKey\":\"" + Tokens.probe(FIRST_PROBE + count) + "\"");
    }
    return count;
  }
}
