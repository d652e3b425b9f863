package dev.belfry.testbed;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.stores.Child;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One process of one service. It keeps its ports when it is started again. */
public final class Replica {
  private final Service service;
  private final String name;
  private final int port;
  private final int managementPort;
  private final Launch launch;
  private volatile boolean serving;

  Replica(Service service, int number, Setup setup, Map<String, String> environment) {
    this.service = service;
    this.name = name(service, number);
    this.port = setup.port(name);
    this.managementPort = setup.port(name + "-management");
    Map<String, String> ports =
        Map.of(
            "BELFRY_HTTP_PORT", Integer.toString(port),
            "BELFRY_HTTP_MANAGEMENT_PORT", Integer.toString(managementPort));
    this.launch =
        new Launch(
            setup.cli().with(environment).with(ports),
            setup.folder().resolve(name + ".log"),
            List.of("service", service.module()));
  }

  static String name(Service service, int number) {
    return service.module() + "-" + number;
  }

  public Service service() {
    return service;
  }

  /** Returns at once. Does nothing if it runs. */
  public void start() {
    launch.start();
  }

  /** The same with further environment variables, until it next stops. */
  public void start(Map<String, String> environment) {
    launch.start(environment);
  }

  public void awaitReady() {
    launch.awaitReady(this::ready);
  }

  /** Whether its readiness probe passes now. */
  public boolean ready() {
    try {
      boolean ready = Api.of(managementUrl()).get("/q/health/ready").status() == 200;
      if (ready) {
        serving = true;
      }
      return ready;
    } catch (UncheckedIOException notListening) {
      return false;
    }
  }

  /** Sends SIGTERM, and fails unless it ends within 30 seconds. */
  public void stop() {
    serving = false;
    launch.stop(Child.Signal.TERM);
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    serving = false;
    launch.kill();
  }

  public boolean running() {
    return launch.running();
  }

  public long pid() {
    return launch.pid();
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  public String managementUrl() {
    return "http://127.0.0.1:" + managementPort;
  }

  public Path logFile() {
    return launch.logFile();
  }

  public String log() {
    return launch.log();
  }

  @Override
  public String toString() {
    return name;
  }

  /** Whether it runs, and has been ready since it was last started. */
  boolean serving() {
    return running() && (serving || ready());
  }
}
