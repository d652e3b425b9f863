package dev.belfry.standalone.client;

import dev.belfry.settings.App;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.instance.DataFolder;
import dev.belfry.standalone.instance.Instance;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that name a running Belfry. Each comes from the command line, else the environment,
 * else the instance in the data folder, whose keys are never sent to any other address.
 */
public final class Target {
  @Option(names = "--url", order = 100, description = "Belfry's address (default: $BELFRY_URL).")
  @Nullable String url;

  @Option(
      names = "--key",
      order = 101,
      description = "An API key or the admin key (default: $BELFRY_KEY, $BELFRY_ADMIN_KEY).")
  @Nullable String key;

  @Option(names = "--app", order = 102, description = "The app (default: $BELFRY_APP).")
  @Nullable String app;

  @Mixin DataFolder data = new DataFolder();

  /** A caller that may send. */
  public Remote asBackend() {
    return connect(variable("BELFRY_KEY"), this::apiKey);
  }

  /** A caller with the admin key if there is one, and else with an app's. */
  public Remote asOperator() {
    return connect(
        variable("BELFRY_ADMIN_KEY").or(() -> variable("BELFRY_KEY")),
        settings -> Optional.ofNullable(settings.adminKey()).or(() -> apiKey(settings)));
  }

  /** The instance in the data folder, unless another address is given. */
  public Optional<Instance> local() {
    return data.instance()
        .filter(instance -> address().orElse(instance.url()).equals(instance.url()));
  }

  private Remote connect(
      Optional<String> fromEnvironment, Function<Settings, Optional<Secret>> fromSettings) {
    String origin = address().orElseGet(() -> data.running().url());
    String chosen =
        Optional.ofNullable(key)
            .or(() -> fromEnvironment)
            .or(() -> local().map(Instance::settings).flatMap(fromSettings).map(Secret::value))
            .orElseThrow(
                () -> Exit.BAD_INPUT.because("A key is needed. Give --key, or set BELFRY_KEY."));
    return new Remote(origin, chosen.strip(), app().orElse(null));
  }

  private Optional<Secret> apiKey(Settings settings) {
    App chosen =
        settings
            .app(app().orElse(null))
            .orElseThrow(
                () ->
                    Exit.BAD_INPUT.because(
                        "--app must be one of " + String.join(", ", settings.apps().keySet())));
    return chosen.settings().apiKey().stream().findFirst();
  }

  private Optional<String> address() {
    return Optional.ofNullable(url)
        .or(() -> variable("BELFRY_URL"))
        .map(given -> given.strip().replaceFirst("/+$", ""));
  }

  private Optional<String> app() {
    return Optional.ofNullable(app).or(() -> variable("BELFRY_APP"));
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
  }
}
