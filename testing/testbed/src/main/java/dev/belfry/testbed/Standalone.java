package dev.belfry.testbed;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.stores.Child;
import dev.belfry.stores.Folders;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Belfry started by {@code belfry up}, with its stores. It keeps its ports when it restarts. */
public final class Standalone extends Belfry {
  private volatile Launch launch;

  private Standalone(Setup setup, String... options) {
    super(setup);
    launch =
        launch(setup, Stream.concat(Stream.of("--config=" + settingsFile()), Stream.of(options)));
  }

  private Standalone(Setup setup, Path demoSettings, String... options) {
    super(setup, demoSettings);
    launch = launch(setup, Stream.of(options));
  }

  /** Returns once it is ready. The options are further ones for {@code belfry up}. */
  public static Standalone start(Setup setup, String... options) {
    Standalone belfry = new Standalone(setup, options);
    belfry.startOrClose(belfry::start);
    return belfry;
  }

  /** Starts it again, with its data, and returns once it is ready. */
  public void start() {
    launch.start();
    launch.awaitReady(() -> announcement().path("pid").asLong() == launch.pid());
  }

  /** Starts another build, or with other options, on its settings and data. It must have ended. */
  public void startAs(Setup setup, String... options) {
    launch =
        launch(setup, Stream.concat(Stream.of("--config=" + settingsFile()), Stream.of(options)));
    start();
  }

  /** As a newcomer starts it: with no settings, so with the demo app and its own simulator. */
  public static Standalone demo(Path folder) {
    return demo(Setup.in(folder).frugal());
  }

  /** The same; the setup's settings are not used. */
  public static Standalone demo(Setup setup, String... options) {
    Path settings = setup.folder().resolve("data/demo/belfry.yaml");
    Standalone belfry = new Standalone(setup, settings, options);
    belfry.startOrClose(belfry::start);
    return belfry;
  }

  /** Sends SIGTERM, and waits for the end. */
  public void stop() {
    launch.stop(Child.Signal.TERM);
  }

  /** Sends SIGINT, as Ctrl-C does, and waits for the end. */
  public void interrupt() {
    launch.stop(Child.Signal.INT);
  }

  public void kill() {
    launch.kill();
  }

  public long pid() {
    return launch.pid();
  }

  /** What {@code --data} names. */
  public Path data() {
    return folder().resolve("data");
  }

  @Override
  public String url() {
    return "http://127.0.0.1:" + port("belfry");
  }

  @Override
  public Api anonymous() {
    return Api.of(url());
  }

  @Override
  public List<String> managementUrls() {
    return announcement().path("management").valueStream().map(JsonNode::asText).toList();
  }

  @Override
  public String log() {
    return launch.log();
  }

  @Override
  public Map<String, String> storeSettings() {
    JsonNode instance = announcement();
    Map<String, String> stores =
        Json.mapper().convertValue(instance.path("stores"), new TypeReference<>() {});
    stores.put("BELFRY_KAFKA_BOOTSTRAP_SERVERS", instance.path("kafka").asText());
    return stores;
  }

  @Override
  void stopEverything() {
    stop();
  }

  private JsonNode announcement() {
    return Documents.tree(Folders.read(data().resolve("instance.json")).orElse("{}"));
  }

  private static Launch launch(Setup setup, Stream<String> options) {
    Stream<String> usual =
        Stream.of(
            "up",
            "--data=" + setup.folder().resolve("data"),
            "--port=" + setup.port("belfry"),
            "--kafka-port=" + setup.port("belfry-kafka"));
    return new Launch(
        setup.cli(), setup.folder().resolve("belfry.log"), Stream.concat(usual, options).toList());
  }
}
