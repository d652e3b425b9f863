package dev.belfry.benchmarks;

import java.time.Duration;
import java.util.Locale;
import java.util.function.IntConsumer;

/** Says what a long run is doing, on standard error, so that standard output holds only results. */
public final class Progress {
  private static final long EVERY_NANOS = Duration.ofSeconds(10).toNanos();

  private final long began = System.nanoTime();
  private volatile long lastLine = began;

  @com.google.errorprone.annotations.FormatMethod
  public void say(String format, Object... arguments) {
    lastLine = System.nanoTime();
    Duration time = Duration.ofNanos(lastLine - began);
    System.err.printf(
        "[%d:%02d] %s%n",
        time.toMinutes(), time.toSecondsPart(), String.format(Locale.ROOT, format, arguments));
  }

  /** Reports a count now and then. */
  public IntConsumer towards(int total) {
    return done -> {
      if (System.nanoTime() - lastLine > EVERY_NANOS) {
        say("  %,d of %,d", done, total);
      }
    };
  }
}
