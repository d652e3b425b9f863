package dev.belfry.testbed;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.belfry.contract.Json;
import dev.belfry.simulator.SimulatedApp;
import dev.belfry.simulator.Simulator;
import dev.belfry.stores.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;

/** Completes a setup's settings with keys and the simulator's credentials, and keeps them. */
final class SettingsFile {
  /** Stands for the simulator's address until that is known. */
  static final String SIMULATOR = "http://simulator.invalid";

  private static final YAMLMapper YAML = new YAMLMapper();

  private SettingsFile() {}

  static Path write(Setup setup, Simulator simulator) {
    setup.byDefault("admin-key", Folders.randomKey());
    setup.byDefault("avatars.link-secret", Folders.randomKey());
    ObjectNode settings = setup.settings().deepCopy();
    settings
        .path("apps")
        .forEachEntry((name, app) -> complete((ObjectNode) app, simulator.app(name)));
    Path file = setup.folder().resolve("belfry.yaml");
    try {
      String yaml = YAML.writeValueAsString(Map.of("belfry", settings));
      Folders.writePrivate(file, yaml.replace(SIMULATOR, simulator.controlUrl()));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  static JsonNode read(Path file) {
    try {
      return YAML.readTree(file.toFile()).path("belfry");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void complete(ObjectNode app, SimulatedApp simulated) {
    app.putIfAbsent("api-key", app.textNode(Folders.randomKey()));
    ObjectNode userTokens = app.withObjectProperty("user-tokens");
    if (!userTokens.has("jwks-url")) {
      userTokens.putIfAbsent("secret", app.textNode(Folders.randomKey()));
    }
    for (JsonNode provider : app.path("simulated")) {
      String name = provider.asText();
      fillIn(
          app.withObjectProperty(name.replace("-certificate", "")),
          Json.mapper().valueToTree(block(name, simulated)));
    }
    app.remove("simulated");
  }

  private static Map<String, Object> block(String provider, SimulatedApp app) {
    return switch (provider) {
      case "apns" -> app.apnsSettings();
      case "apns-certificate" -> app.apnsCertificateSettings();
      case "fcm" -> app.fcmSettings();
      case "expo" -> app.expoSettings();
      case "web-push" -> app.webPushSettings();
      case "sms" -> app.smsSettings();
      default -> throw new IllegalArgumentException("The simulator has no " + provider);
    };
  }

  private static void fillIn(ObjectNode given, JsonNode defaults) {
    defaults.forEachEntry(
        (key, value) -> {
          if (given.putIfAbsent(key, value) instanceof ObjectNode section) {
            fillIn(section, value);
          }
        });
  }
}
