package dev.belfry.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A child process that cannot outlive this JVM, even one killed with SIGKILL. It has a process
 * group of its own, so that Ctrl-C reaches only this JVM, which then stops its children in order.
 */
public final class Child {
  /** How a process is told to end. */
  public enum Signal {
    INT,
    TERM,
    KILL
  }

  /** Prints the child's id, and signals it when standard input closes, as it does when we die. */
  private static final String TETHER =
      """
      set -m
      signal=$1; shift
      exec 3>&2 2>/dev/null
      "$@" </dev/null >&3 2>&3 3>&- &
      child=$!
      trap '' INT TERM HUP
      { read -r _; kill -s "$signal" "$child"; } >/dev/null 3>&- &
      watcher=$!
      set +m
      echo "$child"
      wait "$child"; code=$?
      kill -s KILL "$watcher"
      exit "$code"
      """;

  private static final Duration ORPHAN_PATIENCE = Duration.ofSeconds(20);

  private final Process tether;
  private final long pid;

  private Child(Process tether, long pid) {
    this.tether = tether;
    this.pid = pid;
  }

  /**
   * Starts a program. All its output goes where the builder sends standard error.
   *
   * @param whenOrphaned what it is sent if this JVM dies first
   */
  public static Child start(ProcessBuilder program, Signal whenOrphaned) {
    List<String> command = program.command();
    List<String> tethered = new ArrayList<>(List.of("bash", "-c", TETHER, "belfry-tether"));
    tethered.add(whenOrphaned.name());
    tethered.addAll(command);
    try {
      Process tether = program.command(tethered).start();
      return new Child(tether, Long.parseLong(tether.inputReader(UTF_8).readLine()));
    } catch (IOException | NumberFormatException e) {
      throw new CannotStart("Cannot run " + command.get(0) + ": " + e.getMessage(), e);
    } finally {
      program.command(command);
    }
  }

  /** Ends the process that a file records, if that very process still runs. */
  public static void endOrphan(Path record, Signal signal) {
    String recorded = Folders.read(record).orElse("");
    if (!recorded.matches("[0-9]{1,18} .+")) {
      return;
    }
    long pid = Long.parseLong(recorded.substring(0, recorded.indexOf(' ')));
    BooleanSupplier runs = () -> identity(pid).equals(recorded) && !isZombie(pid);
    for (Signal next : List.of(signal, Signal.KILL)) {
      if (runs.getAsBoolean()) {
        send(next, pid);
      }
      long deadline = System.nanoTime() + ORPHAN_PATIENCE.toNanos();
      while (runs.getAsBoolean() && System.nanoTime() - deadline < 0) {
        LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
      }
    }
  }

  /** Writes down which process this is, for {@link #endOrphan}. */
  public Child recordedIn(Path record) {
    Folders.writePrivate(record, identity(pid));
    return this;
  }

  public long pid() {
    return pid;
  }

  public boolean alive() {
    return tether.isAlive();
  }

  /** Only once it has ended. */
  public int exitCode() {
    return tether.exitValue();
  }

  /** What it prints, unless the builder sent that elsewhere. */
  public BufferedReader output() {
    return tether.errorReader(UTF_8);
  }

  public void signal(Signal signal) {
    if (alive()) {
      send(signal, pid);
    }
  }

  /** Sends the signal, and SIGKILL if it has not ended in time. */
  public void stop(Signal signal, Duration patience) {
    signal(signal);
    if (!awaitEnd(patience)) {
      signal(Signal.KILL);
      awaitEnd(patience);
    }
  }

  /** Whether it ended within the time. */
  public boolean awaitEnd(Duration time) {
    try {
      return tether.waitFor(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for process " + pid, e);
    }
  }

  /** Process ids are used again; an id with its start time is not. */
  private static String identity(long pid) {
    return ProcessHandle.of(pid)
        .flatMap(process -> process.info().startInstant())
        .map(started -> pid + " " + started)
        .orElse("");
  }

  /** In a container without an init process, an orphan that has ended is never collected. */
  private static boolean isZombie(long pid) {
    try {
      return Files.readString(Path.of("/proc/" + pid + "/status")).contains("State:\tZ");
    } catch (IOException goneOrNotLinux) {
      return false;
    }
  }

  private static void send(Signal signal, long pid) {
    try {
      new ProcessBuilder("bash", "-c", "kill -s " + signal + " " + pid).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
