package dev.belfry.standalone.instance;

import dev.belfry.settings.Settings;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A running instance, as {@code instance.json} describes it.
 *
 * @param config its settings file
 * @param management each process's origin for health and metrics, by the process's name
 * @param stores the variables that point another process at its embedded stores
 * @param demo the generated keys, in demo mode
 */
public record Instance(
    long pid,
    String url,
    String kafka,
    String config,
    Map<String, String> management,
    Map<String, String> stores,
    @Nullable Keys demo) {

  /** The demo's credentials. */
  public record Keys(String apiKey, String adminKey, String userTokenSecret) {}

  /** Its settings as the file and this process's environment give them now. */
  public Settings settings() {
    return source().load();
  }

  public SettingsSource source() {
    return SettingsSource.of(Path.of(config)).with(stores);
  }

  /** False for one that was killed, and so left its description behind. */
  boolean runs() {
    return ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
  }
}
