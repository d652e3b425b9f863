package dev.belfry.standalone.instance;

import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A settings file and the environment laid over it, which a child process can be given too. */
public record SettingsSource(Path file, Map<String, String> environment) {
  public static SettingsSource of(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    return new SettingsSource(absolute, System.getenv())
        .with(Map.of(SettingsLoader.FILE_VARIABLE, absolute.toString()));
  }

  /** The file that an option names, or else the one that the environment does. */
  public static Optional<SettingsSource> named(@Nullable Path option) {
    String variable = System.getenv().getOrDefault(SettingsLoader.FILE_VARIABLE, "");
    return Optional.ofNullable(option != null || variable.isEmpty() ? option : Path.of(variable))
        .map(SettingsSource::of);
  }

  public SettingsSource with(Map<String, String> variables) {
    Map<String, String> both = new HashMap<>(environment);
    both.putAll(variables);
    return new SettingsSource(file, both);
  }

  public SettingsSource listeningOn(int port, int managementPort) {
    return with(
        Map.of(
            "BELFRY_HTTP_PORT", Integer.toString(port),
            "BELFRY_HTTP_MANAGEMENT_PORT", Integer.toString(managementPort)));
  }

  public Settings load() {
    return SettingsLoader.load(file, environment);
  }

  public boolean gives(String setting) {
    return SettingsLoader.isGiven(setting, file, environment);
  }
}
