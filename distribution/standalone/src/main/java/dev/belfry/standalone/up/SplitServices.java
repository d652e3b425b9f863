package dev.belfry.standalone.up;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.settings.Settings;
import dev.belfry.standalone.instance.SettingsSource;
import dev.belfry.stores.Child;
import dev.belfry.stores.Ports;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Each service as a process of its own, behind one port. */
final class SplitServices implements Services {
  private final Map<Service, ServiceProcess> processes = new EnumMap<>(Service.class);
  private final Map<String, String> management = new LinkedHashMap<>();
  private final FrontDoor door;
  private final Progress progress;

  SplitServices(SettingsSource source, Listening listening, Path data, Progress progress) {

    this.progress = progress;
    Settings settings = source.load();
    String origin = listening.origin(listening.port());
    // A service would otherwise put its own port in the links that it makes.
    SettingsSource shared =
        settings.publicUrl() == null ? source.with(Map.of("BELFRY_PUBLIC_URL", origin)) : source;
    Map<Service, Integer> ports = new EnumMap<>(Service.class);
    Iterator<Integer> managementPorts = listening.managementPorts().iterator();
    for (Service service : Service.values()) {
      int port = Ports.free();
      int managementPort = managementPorts.next();
      ports.put(service, port);
      management.put(service.module(), listening.origin(managementPort));
      processes.put(
          service,
          new ServiceProcess(
              service, shared.listeningOn(port, managementPort), pidFile(data, service)));
    }
    this.door = new FrontDoor(listening, ports);
  }

  /** Ends the services that a killed run left behind. */
  static void endOrphans(Path data) {
    for (Service service : Service.values()) {
      Child.endOrphan(pidFile(data, service), Child.Signal.KILL);
    }
  }

  @Override
  public void start() {
    processes.values().forEach(ServiceProcess::start);
    door.open();
  }

  @Override
  public Map<String, String> management() {
    return management;
  }

  @Override
  public void failIfEnded() {
    processes.values().forEach(ServiceProcess::failIfEnded);
  }

  @Override
  public void revive() {
    processes.forEach(
        (service, process) -> {
          if (process.dueForRestart()) {
            progress.say(service.module() + " has ended; starting it again");
            process.start();
          }
        });
  }

  @Override
  public void close() {
    processes.values().forEach(ServiceProcess::askToStop);
    long deadline = System.nanoTime() + DRAIN.toNanos();
    for (ServiceProcess process : processes.values()) {
      process.awaitStop(Duration.ofNanos(deadline - System.nanoTime()));
    }
    door.close();
  }

  private static Path pidFile(Path data, Service service) {
    return data.resolve("services").resolve(service.module() + ".pid");
  }
}
