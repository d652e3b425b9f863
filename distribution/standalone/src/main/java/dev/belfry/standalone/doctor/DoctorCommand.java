package dev.belfry.standalone.doctor;

import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.instance.DataFolder;
import dev.belfry.standalone.instance.Instance;
import dev.belfry.standalone.instance.SettingsSource;
import dev.belfry.standalone.instance.StoreCheck;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reports every fault that it can find, and changes nothing. */
@Command(
    name = "doctor",
    sortOptions = false,
    description = "Checks settings, stores and credentials, and says how to mend each.")
public final class DoctorCommand implements Callable<Integer> {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings (default: $BELFRY_CONFIG, or the running instance's).")
  @Nullable Path config;

  @Option(
      names = "--online",
      description = "Also prove each FCM credential with a dry run, which reaches no phone.")
  boolean online;

  @Mixin DataFolder data = new DataFolder();

  private final Findings findings = new Findings();

  @Override
  public Integer call() {
    Optional<Instance> running = data.instance();
    SettingsSource source =
        SettingsSource.named(config)
            .or(() -> running.map(Instance::source))
            .orElseThrow(
                () ->
                    Exit.BAD_INPUT.because(
                        "No Belfry runs in " + data.path() + ". Name the settings with --config."));
    Optional<Instance> instance = running.filter(it -> it.source().file().equals(source.file()));
    findings.section("Settings");
    load(instance.map(Instance::source).orElse(source))
        .ifPresent(settings -> examine(settings, instance));
    return findings.conclude().code();
  }

  private Optional<Settings> load(SettingsSource source) {
    try {
      Settings settings = source.load();
      findings.fine(source.file() + " is valid");
      return Optional.of(settings);
    } catch (BadSetting e) {
      findings.fault(
          String.valueOf(e.getMessage()),
          "Mend that and run doctor again. docs/settings.md describes every setting.");
      return Optional.empty();
    }
  }

  private void examine(Settings settings, Optional<Instance> instance) {
    SettingsAdvice.give(settings, findings);
    findings.section("Stores");
    for (StoreCheck store : StoreCheck.values()) {
      if (store.namedIn(settings)) {
        store
            .fault(settings)
            .ifPresentOrElse(
                fault -> findings.fault(fault, store.mend()),
                () -> findings.fine(store.store() + " answers"));
      } else {
        findings.fine(store.setting() + " is not set, so `up` starts its own " + store.store());
      }
    }
    findings.section("Credentials");
    try (CredentialChecks credentials =
        new CredentialChecks(settings, Clock.systemUTC(), findings)) {
      credentials.run();
    }
    if (online) {
      findings.section("Providers");
      OnlineChecks.run(settings, Clock.systemUTC(), findings);
    }
    instance.ifPresent(
        running -> {
          findings.section("The instance at " + running.url());
          LiveChecks.run(running, settings, findings);
        });
  }
}
