package dev.belfry.kit.startup;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.failures.Causes;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import io.quarkus.runtime.Application;
import io.quarkus.runtime.Quarkus;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Starts a service. The settings are read first, so that a wrong one stops it at once. */
public final class ServiceMain {
  /** The exit code for a wrong setting. */
  public static final int BAD_SETTING = 2;

  private static final AtomicReference<@Nullable Settings> SETTINGS = new AtomicReference<>();

  private ServiceMain() {}

  public static void main(String[] arguments) {
    try {
      prepare(SettingsLoader.load(System.getenv()));
    } catch (BadSetting e) {
      System.err.println("Belfry cannot start: " + e.getMessage());
      System.exit(BAD_SETTING);
    }
    Quarkus.run(
        null,
        (code, failure) -> {
          BadSetting bad = failure == null ? null : Causes.find(failure, BadSetting.class);
          if (bad != null) {
            System.err.println("Belfry cannot start: " + bad.getMessage());
          }
          System.exit(bad == null ? code : BAD_SETTING);
        });
  }

  /** Hands the settings to the application that {@link Quarkus#run} is about to start. */
  public static void prepare(Settings settings) {
    QuarkusProperties.of(settings).forEach(System::setProperty);
    SETTINGS.set(settings);
    // A wrong setting is reported in one line by whoever starts Quarkus, without a stack trace.
    Logger.getLogger(Application.class.getName())
        .setFilter(
            line ->
                line.getThrown() == null
                    || Causes.find(line.getThrown(), BadSetting.class) == null);
  }

  static Settings settings() {
    return requireNonNull(SETTINGS.get(), "Start Belfry through ServiceMain");
  }
}
