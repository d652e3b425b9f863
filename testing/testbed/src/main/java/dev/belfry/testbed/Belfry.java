package dev.belfry.testbed;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.Simulator;
import dev.belfry.stores.Redis;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A running Belfry, however its processes are laid out. Closing it stops them all. */
public abstract sealed class Belfry implements AutoCloseable permits Standalone, Fleet {
  private final Setup setup;
  private final Path settingsFile;
  private final @Nullable Simulator simulator;
  private @Nullable JsonNode settings;
  private @Nullable PublicTopics kafka;

  /** With the setup's settings, and a simulator in this JVM. */
  Belfry(Setup setup) {
    this.setup = setup;
    this.simulator = Simulator.start(setup.simulatorOptions());
    this.settingsFile = SettingsFile.write(setup, simulator);
  }

  /** With the settings that the instance writes for itself. */
  Belfry(Setup setup, Path settingsFile) {
    this.setup = setup;
    this.simulator = null;
    this.settingsFile = settingsFile;
  }

  /** Its public URL, with which its links begin. */
  public abstract String url();

  /** A caller with no credentials. */
  public abstract Api anonymous();

  /** Each running process's origin for health and metrics. */
  public abstract List<String> managementUrls();

  /** What all its processes have printed. */
  public abstract String log();

  /** The variables that point a service at its stores. */
  public abstract Map<String, String> storeSettings();

  abstract void stopEverything();

  public final AppClient app(String name) {
    JsonNode app = settings().path("apps").path(name);
    if (app.isMissingNode()) {
      throw new IllegalArgumentException("There is no app " + name + " in " + settingsFile);
    }
    JsonNode keys = app.path("api-key");
    String key = (keys.isArray() ? keys.path(0) : keys).asText();
    return new AppClient(this, name, key, app.at("/user-tokens/secret").asText());
  }

  public final String adminKey() {
    return settings().path("admin-key").asText();
  }

  public final Api admin() {
    return anonymous().bearer(adminKey());
  }

  public final Api admin(String app) {
    return admin().with("Belfry-App", app);
  }

  public final Simulator simulator() {
    return requireNonNull(simulator, "A demo runs its own simulator; see /v1/simulator");
  }

  public final synchronized PublicTopics kafka() {
    if (kafka == null) {
      kafka = new PublicTopics(storeSetting("KAFKA_BOOTSTRAP_SERVERS"));
    }
    return kafka;
  }

  /** A new connection, which the caller closes. */
  public final Connection database() throws SQLException {
    return DriverManager.getConnection(
        storeSetting("POSTGRES_URL"),
        storeSetting("POSTGRES_USERNAME"),
        storeSetting("POSTGRES_PASSWORD"));
  }

  public final void emptyRedis() {
    Redis.empty(storeSettings());
  }

  /** The port that {@code ${port:NAME}} stands for in the settings. */
  public final int port(String name) {
    return setup.port(name);
  }

  public final Path folder() {
    return setup.folder();
  }

  public final Path settingsFile() {
    return settingsFile;
  }

  /** Every running process's metrics, in Prometheus' text format. */
  public final String metrics() {
    return managementUrls().stream()
        .map(origin -> Api.of(origin).with("Accept", "text/plain").get("/q/metrics").text())
        .collect(Collectors.joining());
  }

  /** The sum of a metric's series that have all the labels, each written as {@code app="demo"}. */
  public final double metric(String name, String... labels) {
    return metrics()
        .lines()
        .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
        .filter(line -> Stream.of(labels).allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }

  @Override
  public final synchronized void close() {
    try (Simulator last = simulator) {
      if (kafka != null) {
        kafka.close();
      }
      stopEverything();
    }
  }

  /** Leaves nothing running if the start fails. */
  final void startOrClose(Runnable start) {
    try {
      start.run();
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  private synchronized JsonNode settings() {
    if (settings == null) {
      settings = SettingsFile.read(settingsFile);
    }
    return settings;
  }

  private String storeSetting(String name) {
    return requireNonNull(storeSettings().get("BELFRY_" + name), name);
  }
}
