package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.stores.Child;
import dev.belfry.stores.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A long-running belfry command that can be stopped, killed and started again. */
final class Launch {
  /** What Kubernetes allows by default. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private final Cli cli;
  private final Path logFile;
  private final List<String> arguments;
  private volatile @Nullable Child child;

  Launch(Cli cli, Path logFile, List<String> arguments) {
    this.cli = cli;
    this.logFile = logFile;
    this.arguments = arguments;
  }

  void start() {
    start(Map.of());
  }

  /** With further environment variables, for this run alone. */
  synchronized void start(Map<String, String> environment) {
    if (!running()) {
      child = cli.with(environment).start(logFile, arguments);
    }
  }

  /** Sends the signal and waits. A process that overstays its grace is killed, and that fails. */
  void stop(Child.Signal signal) {
    Child running = child;
    if (running != null) {
      running.signal(signal);
      if (!running.awaitEnd(GRACE)) {
        kill();
        throw failure("did not stop within " + GRACE);
      }
    }
  }

  void kill() {
    Child running = child;
    if (running != null) {
      running.stop(Child.Signal.KILL, GRACE);
    }
  }

  boolean running() {
    Child running = child;
    return running != null && running.alive();
  }

  long pid() {
    return requireNonNull(child, "It was never started").pid();
  }

  void awaitReady(BooleanSupplier ready) {
    Child running = requireNonNull(child, "It was never started");
    long deadline = System.nanoTime() + Waiting.START.toNanos();
    while (!ready.getAsBoolean()) {
      if (running.awaitEnd(Duration.ofMillis(250))) {
        throw failure("ended with code " + running.exitCode());
      }
      if (System.nanoTime() - deadline > 0) {
        throw failure("was not ready within " + Waiting.START);
      }
    }
  }

  Path logFile() {
    return logFile;
  }

  /** What all its runs have printed. */
  String log() {
    try {
      return new String(Files.readAllBytes(logFile), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private AssertionError failure(String what) {
    return new AssertionError(
        "belfry %s %s. The end of %s:%n%s"
            .formatted(arguments.get(0), what, logFile, Folders.tail(logFile, 30)));
  }
}
