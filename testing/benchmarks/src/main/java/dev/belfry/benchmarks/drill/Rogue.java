package dev.belfry.benchmarks.drill;

import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Waiting;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A second app, which goes through its {@link Misdeeds} again and again while the drill runs. */
final class Rogue implements AutoCloseable {
  static final String APP = "rogue";

  private static final Duration BETWEEN_MISDEEDS = Duration.ofSeconds(1);

  private final Debts debts;
  private final Misdeeds misdeeds;
  private final List<Misdeeds.Misdeed> all;
  private final Map<String, String> neverDone = new ConcurrentHashMap<>();
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private int turn;

  /** Registers its devices and templates, so the fleet must be whole. */
  Rogue(Fleet fleet, Broker broker) {
    debts = new Debts(fleet.app(APP), broker);
    misdeeds = new Misdeeds(fleet, debts);
    all = misdeeds.all();
    all.forEach(misdeed -> neverDone.put(misdeed.name(), "its turn never came"));
  }

  void begin() {
    var unused =
        thread.scheduleWithFixedDelay(
            () -> attempt(all.get(turn++ % all.size())),
            0,
            BETWEEN_MISDEEDS.toMillis(),
            TimeUnit.MILLISECONDS);
  }

  /** Ends it, after whatever the faults or a short drill have kept it from doing. */
  void finish() {
    thread.shutdown();
    Waiting.patiently().atMost(Drill.PATIENCE).until(thread::isTerminated);
    for (Misdeeds.Misdeed misdeed : all) {
      // Its half-sent bodies may get its own calls refused.
      misdeeds.close();
      if (neverDone.containsKey(misdeed.name())) {
        attempt(misdeed);
      }
    }
    misdeeds.close();
    if (!neverDone.isEmpty()) {
      throw new IllegalStateException("The second app could not do its part: " + neverDone);
    }
  }

  Debts debts() {
    return debts;
  }

  @Override
  public void close() {
    thread.shutdownNow();
    misdeeds.close();
    debts.close();
  }

  private void attempt(Misdeeds.Misdeed misdeed) {
    try {
      misdeed.act().run();
      neverDone.remove(misdeed.name());
    } catch (UncheckedIOException | AssertionError struckByAFault) {
      neverDone.replace(misdeed.name(), struckByAFault.toString());
    }
  }
}
