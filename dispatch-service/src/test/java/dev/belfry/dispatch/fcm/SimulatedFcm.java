package dev.belfry.dispatch.fcm;

import dev.belfry.contract.Json;
import dev.belfry.settings.App;
import dev.belfry.settings.SettingsLoader;
import dev.belfry.simulator.Simulator;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The simulator, and an app whose FCM settings lead to it. */
record SimulatedFcm(Path folder, Simulator simulator, Vertx vertx) implements AutoCloseable {
  static final String APP = "shop";

  static SimulatedFcm start(Path folder) {
    return new SimulatedFcm(folder, Simulator.start(folder), Vertx.vertx());
  }

  /** The app, with these settings under {@code fcm} changed. */
  App app(Map<String, ?> changed) {
    Map<String, Object> fcm = simulator.app(APP).fcmSettings();
    fcm.putAll(changed);
    byte[] settings = Json.write(Map.of("belfry", Map.of("apps", Map.of(APP, Map.of("fcm", fcm)))));
    try {
      Path file = Files.write(folder.resolve("belfry.yaml"), settings);
      return SettingsLoader.load(file, Map.of()).app(APP).orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    vertx.close();
    simulator.close();
  }
}
