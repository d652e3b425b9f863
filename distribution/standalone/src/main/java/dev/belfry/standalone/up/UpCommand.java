package dev.belfry.standalone.up;

import static java.util.Objects.requireNonNull;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.settings.HttpSettings;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.demo.Demo;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.exit.Failure;
import dev.belfry.standalone.instance.DataFolder;
import dev.belfry.standalone.instance.Health;
import dev.belfry.standalone.instance.Instance;
import dev.belfry.standalone.instance.SettingsSource;
import dev.belfry.standalone.instance.StoreCheck;
import dev.belfry.stores.Ports;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a whole Belfry until it is told to stop. */
@Command(
    name = "up",
    sortOptions = false,
    description = "Starts Belfry, with Kafka, PostgreSQL and Redis unless you name yours.")
public final class UpCommand implements Runnable {
  private static final Duration WATCH_EVERY = Duration.ofSeconds(1);

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings. Without them Belfry runs a demo app against the simulator.")
  @Nullable Path config;

  @Mixin DataFolder data = new DataFolder();

  @Option(names = "--port", description = "The HTTP port (default: belfry.http.port, or 8080).")
  @Nullable Integer port;

  @Option(
      names = "--kafka-port",
      paramLabel = "<port>",
      description = "The embedded Kafka's port (default: 9092).")
  int kafkaPort = 9092;

  @Option(
      names = "--management-port",
      paramLabel = "<port>",
      description =
          "For health and metrics; with --split, the first of five in a row"
              + " (default: belfry.http.management-port, or a free one).")
  @Nullable Integer managementPort;

  @Option(names = "--split", description = "Runs each service as a process of its own.")
  boolean split;

  private final Progress progress = new Progress();
  private final Teardown teardown = new Teardown(progress);

  @Override
  public void run() {
    teardown.runAtExit();
    try {
      startAndWatch();
    } catch (RuntimeException e) {
      // Ctrl-C makes whatever is starting fail, in many ways that mean nothing.
      throw teardown.awaitBegun(Duration.ZERO) ? stoppedEarly() : e;
    }
  }

  private static Failure stoppedEarly() {
    return Exit.CANNOT_START.because("Stopped before it was ready.");
  }

  private void startAndWatch() {
    Optional<SettingsSource> named = SettingsSource.named(config);
    // A wrong setting is reported before anything is created.
    named.ifPresent(SettingsSource::load);
    teardown.add(data.lock());
    Demo demo = named.isEmpty() ? teardown.add(Demo.start(data.path().resolve("demo"))) : null;
    SettingsSource source =
        demo == null ? named.orElseThrow() : SettingsSource.of(demo.settingsFile());
    Settings settings = source.load();

    // They would hold their ports and their partitions.
    SplitServices.endOrphans(data.path());
    Listening listening = chooseAddresses(source, settings);
    Backing backing = teardown.add(new Backing(data.path(), kafkaPort, settings, progress));
    backing.start();

    SettingsSource complete = source.with(backing.settings());
    progress.say(split ? "Starting the five services, one process each" : "Starting the services");
    Services services =
        teardown.add(
            split
                ? new SplitServices(complete, listening, data.path(), progress)
                : new OneJvm(complete, listening));
    services.start();
    awaitReady(services);

    Settings running = complete.load();
    Instance instance =
        new Instance(
            ProcessHandle.current().pid(),
            listening.origin(listening.port()),
            requireNonNull(running.kafka().bootstrapServers()),
            source.file().toString(),
            services.management(),
            backing.settings(),
            demo == null ? null : Demo.keys(running));
    data.announce(instance);
    progress.ready(instance, data.path());

    while (!teardown.awaitBegun(WATCH_EVERY)) {
      teardown.unlessBegun(backing::revive);
      teardown.unlessBegun(services::revive);
    }
  }

  private Listening chooseAddresses(SettingsSource source, Settings settings) {
    HttpSettings http = settings.http();
    Integer chosen = managementPort;
    if (chosen == null && source.gives("http.management-port")) {
      chosen = http.managementPort();
    }
    List<Integer> management = new ArrayList<>();
    for (int i = 0; i < (split ? Service.values().length : 1); i++) {
      management.add(chosen == null ? Ports.free() : chosen + i);
    }
    Listening listening = new Listening(http.host(), port != null ? port : http.port(), management);
    Set<Integer> claimed = new HashSet<>();
    InetAddress address = listening.address();
    Listening.claim("--port", address, listening.port(), claimed);
    management.forEach(each -> Listening.claim("--management-port", address, each, claimed));
    if (!StoreCheck.KAFKA.namedIn(settings)) {
      Listening.claim("--kafka-port", InetAddress.getLoopbackAddress(), kafkaPort, claimed);
    }
    return listening;
  }

  private void awaitReady(Services services) {
    for (String management : services.management().values()) {
      Optional<String> waiting = Health.waitingFor(management);
      while (waiting.isPresent()) {
        teardown.unlessBegun(services::failIfEnded);
        progress.stillWaiting(waiting.get());
        if (teardown.awaitBegun(Duration.ofMillis(100))) {
          throw stoppedEarly();
        }
        waiting = Health.waitingFor(management);
      }
    }
  }
}
