package dev.belfry.stores;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A store that is a program of its own. Its port, password and log are kept in its folder. */
public abstract sealed class ProcessStore implements Store permits Postgres, Redis {
  /** Replaying the log after a crash can take minutes. */
  private static final Duration START = Duration.ofMinutes(5);

  private static final Duration STOP = Duration.ofSeconds(20);

  private final String name;
  private final Path folder;
  private final Child.Signal stopSignal;
  private @Nullable Child child;
  private int port;

  ProcessStore(String name, Path folder, Child.Signal stopSignal) {
    this.name = name;
    this.folder = folder;
    this.stopSignal = stopSignal;
  }

  /** Readies the folder, and returns the command that runs the server. */
  abstract List<String> prepare() throws IOException;

  abstract boolean serves() throws IOException;

  @Override
  public final String name() {
    return name;
  }

  /** The last run's port if it is still free, so that other replicas find the store again. */
  @Override
  public final synchronized int port() {
    if (port == 0) {
      Path file = folder.resolve("port");
      int last = Integer.parseInt(Folders.remembered(file, () -> Integer.toString(Ports.free())));
      port = Ports.isFree(last) ? last : Ports.free();
      Folders.writePrivate(file, Integer.toString(port));
    }
    return port;
  }

  @Override
  public final synchronized boolean running() {
    return child != null && child.alive();
  }

  @Override
  public final synchronized void start() {
    if (running()) {
      return;
    }
    Path log = folder.resolve("log");
    try {
      Files.createDirectories(folder);
      Child.endOrphan(folder.resolve("pid"), stopSignal);
      ProcessBuilder program =
          new ProcessBuilder(prepare())
              .directory(folder.toFile())
              .redirectError(Redirect.to(log.toFile()));
      program.environment().put("LC_ALL", "C");
      Child started = Child.start(program, stopSignal).recordedIn(folder.resolve("pid"));
      child = started;
      long deadline = System.nanoTime() + START.toNanos();
      while (!servesYet()) {
        if (started.awaitEnd(Duration.ofMillis(25)) || System.nanoTime() - deadline > 0) {
          throw new IOException(Folders.tail(log, 5));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new CannotStart(name + " did not start in " + folder + ": " + e.getMessage(), e);
    }
  }

  @Override
  public final synchronized void stop() {
    if (child != null) {
      child.stop(stopSignal, STOP);
      child = null;
    }
  }

  final Path folder() {
    return folder;
  }

  final Path passwordFile() {
    return folder.resolve("password");
  }

  final String password() {
    return Folders.remembered(passwordFile(), Folders::randomKey);
  }

  private boolean servesYet() {
    try {
      return serves();
    } catch (IOException notYet) {
      return false;
    }
  }
}
