package dev.belfry.standalone.demo;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Json;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.SimulatorOptions;
import dev.belfry.standalone.instance.Instance;
import dev.belfry.stores.Folders;
import java.nio.file.Path;

/** The simulator, and settings for an app that sends to it. The keys are made once and kept. */
public final class Demo implements AutoCloseable {
  public static final String APP = "demo";

  private static final int REMEMBERED_PUSHES = 2000;
  private static final String SETTINGS =
      """
      # Written afresh at each start, with the ports of that start's simulator.
      belfry:
        admin-key: "%s"
        default-app: demo
        console: { simulator-url: "%s" }
        avatars: { link-secret: "%s", allow-private-hosts: [127.0.0.1] }
        preferences: { unsubscribe-secret: "%s" }
        apps:
          demo:
            api-key: "%s"
            user-tokens: { secret: "%s" }
            categories:
              chat-message:
                android-channel: chat-messages
                muted-android-channel: chat-messages-muted
                sound: dm.aiff
              like: { android-channel: like, count-badge: true }
              repost: { android-channel: repost, count-badge: true }
              follow: { android-channel: follow, count-badge: true }
              mention: { android-channel: mention, count-badge: true, pass-thread-mutes: true }
              reply: { android-channel: reply, count-badge: true }
              quote: { android-channel: quote, count-badge: true }
      """;

  private final Path folder;
  private final Simulator simulator;

  private Demo(Path folder, Simulator simulator) {
    this.folder = folder;
    this.simulator = simulator;
  }

  public static Demo start(Path folder) {
    SimulatorOptions options = SimulatorOptions.in(folder.resolve("simulator"));
    Demo demo = new Demo(folder, Simulator.start(options.keeping(REMEMBERED_PUSHES)));
    demo.writeSettings();
    return demo;
  }

  /** The keys in force, which the environment may have overridden. */
  public static Instance.Keys keys(Settings settings) {
    AppSettings app = requireNonNull(settings.apps().get(APP));
    return new Instance.Keys(
        app.apiKey().get(0).value(),
        requireNonNull(settings.adminKey()).value(),
        requireNonNull(requireNonNull(app.userTokens()).secret()).value());
  }

  public Path settingsFile() {
    return folder.resolve("belfry.yaml");
  }

  @Override
  public void close() {
    simulator.close();
  }

  private void writeSettings() {
    StringBuilder yaml =
        new StringBuilder(
            SETTINGS.formatted(
                key("admin-key"),
                simulator.controlUrl(),
                key("link-secret"),
                key("unsubscribe-secret"),
                key("api-key"),
                key("user-token-secret")));
    // JSON is YAML too.
    simulator
        .app(APP)
        .settings()
        .forEach(
            (provider, block) ->
                yaml.append("      " + provider + ": " + Json.mapper().valueToTree(block) + "\n"));
    Folders.writePrivate(settingsFile(), yaml.toString());
  }

  private String key(String name) {
    return Folders.remembered(folder.resolve(name), Folders::randomKey);
  }
}
