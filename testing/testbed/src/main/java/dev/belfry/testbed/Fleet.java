package dev.belfry.testbed;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.stores.Stores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/**
 * Every service as processes of its own, on stores that this JVM runs. A request goes to the
 * service that owns its path, and to each of that service's replicas in turn.
 */
public final class Fleet extends Belfry {
  private final Stores stores;
  private final List<Replica> replicas = new CopyOnWriteArrayList<>();
  private final Map<Service, Integer> enlisted = new ConcurrentHashMap<>();
  private final Map<Service, AtomicInteger> turns = new ConcurrentHashMap<>();

  private Fleet(Setup setup) {
    super(setup);
    stores = Stores.in(folder().resolve("data"), port("belfry-kafka"));
  }

  /** Returns once every replica is ready. */
  public static Fleet start(Setup setup, int replicasOfEach) {
    Fleet fleet = new Fleet(setup);
    fleet.startOrClose(
        () -> {
          for (Service service : Service.values()) {
            for (int number = 0; number < replicasOfEach; number++) {
              fleet.add(service, setup);
            }
          }
          fleet.restore();
        });
    return fleet;
  }

  public List<Replica> all() {
    return List.copyOf(replicas);
  }

  public List<Replica> replicas(Service service) {
    return replicas.stream().filter(replica -> replica.service() == service).toList();
  }

  /** Replicas are numbered from 0. */
  public Replica replica(Service service, int number) {
    return replicas(service).get(number);
  }

  /** One more replica, of the build that the setup now names. It is not yet started. */
  public Replica add(Service service, Setup setup) {
    Map<String, String> environment = storeSettings();
    environment.put("BELFRY_CONFIG", settingsFile().toString());
    environment.put("BELFRY_PUBLIC_URL", url());
    int number = enlisted.merge(service, 1, Integer::sum) - 1;
    Replica replica = new Replica(service, number, setup, environment);
    replicas.add(replica);
    return replica;
  }

  /** Forgets a replica for good, and kills it if it still runs. */
  public void remove(Replica replica) {
    replica.kill();
    replicas.remove(replica);
  }

  public Stores stores() {
    return stores;
  }

  /** Starts whichever stores and replicas do not run, and waits until all are ready. */
  public void restore() {
    Stores.start(stores.all(), store -> {});
    replicas.forEach(Replica::start);
    awaitReady();
  }

  public void awaitReady() {
    replicas.forEach(Replica::awaitReady);
  }

  /** The first avatar cache, since links to pictures are the ones that get fetched. */
  @Override
  public String url() {
    return "http://127.0.0.1:" + port(Replica.name(Service.AVATAR, 0));
  }

  @Override
  public Api anonymous() {
    return new Api(url(), path -> next(Service.owning(path)).url(), Map.of());
  }

  @Override
  public List<String> managementUrls() {
    return replicas.stream().filter(Replica::serving).map(Replica::managementUrl).toList();
  }

  @Override
  public String log() {
    return replicas.stream().map(Replica::log).collect(Collectors.joining());
  }

  @Override
  public Map<String, String> storeSettings() {
    Map<String, String> variables = new HashMap<>();
    stores.all().forEach(store -> variables.putAll(store.settings()));
    return variables;
  }

  @Override
  void stopEverything() {
    replicas.forEach(Replica::kill);
    stores.close();
  }

  private Replica next(Service service) {
    List<Replica> serving = replicas(service).stream().filter(Replica::serving).toList();
    if (serving.isEmpty()) {
      throw new UncheckedIOException(new IOException("No " + service.module() + " is serving"));
    }
    int turn = turns.computeIfAbsent(service, unused -> new AtomicInteger()).getAndIncrement();
    return serving.get(Math.floorMod(turn, serving.size()));
  }
}
