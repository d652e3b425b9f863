package dev.belfry.preference;

import java.nio.file.Path;

/** The app whose categories the tests use. */
public final class TestApp {
  public static final AppSettings SETTINGS =
      SettingsLoader.load(Path.of("src/test/resources/categories.yaml"), Map.of()).apps().get("app");

  private TestApp() {}

  /** Parses JSON that is written with single quotes. */
  public static ObjectNode json(String text) {
    return (ObjectNode) Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }
}
