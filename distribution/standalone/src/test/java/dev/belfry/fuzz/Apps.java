package dev.belfry.fuzz;

import dev.belfry.settings.App;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;

/** An app for each payload style. The first has every provider. */
public final class Apps {
  public static final Path FILE = Path.of("src/test/resources/fuzz/belfry.yaml");
  public static final Settings SETTINGS = SettingsLoader.load(FILE, Map.of());
  public static final App STANDARD = SETTINGS.app("standard").orElseThrow();
  public static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  private Apps() {}
}
