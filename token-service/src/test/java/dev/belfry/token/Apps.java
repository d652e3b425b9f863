package dev.belfry.token;

import dev.belfry.settings.App;
import dev.belfry.settings.SettingsLoader;
import java.nio.file.Path;
import java.util.Map;

/** The settings that these tests share. */
public final class Apps {
  public static final App DEMO =
      SettingsLoader.load(Path.of("src/test/resources/belfry.yaml"), Map.of())
          .app("demo")
          .orElseThrow();

  private Apps() {}
}
