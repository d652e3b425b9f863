package dev.belfry.preference;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.nio.file.Path;
import java.util.Map;

/** The app whose categories the tests use. */
public final class TestApp {
  public static final Settings INSTALLATION =
      SettingsLoader.load(Path.of("src/test/resources/categories.yaml"), Map.of());
  public static final AppSettings SETTINGS = INSTALLATION.apps().get("app");

  private TestApp() {}

  /** Parses JSON that is written with single quotes. */
  public static ObjectNode json(String text) {
    return (ObjectNode) Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }
}
