package dev.belfry.standalone.up;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.startup.ServiceMain;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.instance.SettingsSource;
import dev.belfry.stores.CannotStart;
import dev.belfry.stores.Child;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One service's own Quarkus application, in a child JVM whose lines are printed with its name. */
final class ServiceProcess {
  /** Keeps a service that cannot start from spinning. */
  private static final Duration LEAST_BETWEEN_STARTS = Duration.ofSeconds(10);

  private final Service service;
  private final ProcessBuilder program;
  private final Path pidFile;
  private @Nullable Child child;
  private long startedAt;

  ServiceProcess(Service service, SettingsSource settings, Path pidFile) {
    this.service = service;
    this.pidFile = pidFile;
    this.program = new ProcessBuilder(command(service));
    program.environment().putAll(settings.environment());
  }

  void start() {
    Child started = Child.start(program, Child.Signal.KILL).recordedIn(pidFile);
    child = started;
    startedAt = System.nanoTime();
    Thread relay = new Thread(() -> started.output().lines().forEach(this::print));
    relay.setDaemon(true);
    relay.start();
  }

  void failIfEnded() {
    if (child != null && !child.alive()) {
      Exit exit = child.exitCode() == ServiceMain.BAD_SETTING ? Exit.BAD_INPUT : Exit.CANNOT_START;
      throw exit.because(service.module() + " did not start. Its last lines above say why.");
    }
  }

  boolean dueForRestart() {
    return child != null
        && !child.alive()
        && System.nanoTime() - startedAt > LEAST_BETWEEN_STARTS.toNanos();
  }

  void askToStop() {
    if (child != null) {
      child.signal(Child.Signal.TERM);
    }
  }

  void awaitStop(Duration patience) {
    if (child != null && !child.awaitEnd(patience)) {
      child.stop(Child.Signal.KILL, Duration.ofSeconds(1));
    }
  }

  /** A name in front would spoil a JSON log's line. */
  private void print(String line) {
    System.out.println(line.startsWith("{") ? line : service.schema() + " | " + line);
  }

  /** The belfry script knows where the applications are, in a checkout and in the archive. */
  private static List<String> command(Service service) {
    String home = System.getenv("BELFRY_HOME");
    if (home == null) {
      throw new CannotStart("--split needs BELFRY_HOME; start Belfry with its belfry script.");
    }
    return List.of("bash", Path.of(home, "belfry").toString(), "service", service.module());
  }
}
