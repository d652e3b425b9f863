package dev.belfry.testbed;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waits for a condition, long enough for a loaded machine. */
public final class Waiting {
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Ten services starting at once on two cores take their time. */
  static final Duration START = Duration.ofMinutes(4);

  private Waiting() {}

  public static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        // A failure in another test's thread is not this one's.
        .dontCatchUncaughtExceptions();
  }

  /** Looks until what it finds will do. The failure shows what it found last. */
  static <T> T until(String wanted, Callable<T> look, Predicate<T> willDo) {
    return patiently().alias(wanted).until(look, willDo);
  }
}
