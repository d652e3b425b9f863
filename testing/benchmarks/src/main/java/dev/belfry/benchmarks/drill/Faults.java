package dev.belfry.benchmarks.drill;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.simulator.script.Target;
import dev.belfry.stores.Store;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** The things that the drill breaks, and how many pushes each is allowed to repeat. */
final class Faults {
  /** Per credential and replica. Small, so that the bound on duplicates is a test of something. */
  static final int IN_FLIGHT = 50;

  private static final int CREDENTIALS = 2;
  private static final int REPLICAS = 2;

  private final Fleet fleet;
  private final Random random;
  private final List<Rule> answersLost = new ArrayList<>();
  private long interrupted;

  /** Breaks something, and gives the step that mends it. */
  record Blow(String name, Supplier<Runnable> strike) {}

  Faults(Fleet fleet, long seed) {
    this.fleet = fleet;
    this.random = new Random(seed);
  }

  List<Blow> shuffled() {
    List<Blow> blows = new ArrayList<>();
    for (Service service : Service.values()) {
      blows.add(new Blow("kill -9 of " + service.module(), () -> kill(service)));
    }
    blows.add(new Blow("Kafka restarts", () -> stop(fleet.stores().kafka())));
    blows.add(new Blow("PostgreSQL restarts", () -> stop(fleet.stores().postgres())));
    blows.add(new Blow("Redis is emptied", this::emptyRedis));
    blows.add(new Blow("the providers throttle", () -> throttle(0.2)));
    blows.add(new Blow("the providers hang", () -> lose(0.005, Fault.hang())));
    blows.add(new Blow("the providers reset streams", () -> lose(0.02, Fault.reset())));
    blows.add(new Blow("the providers send GOAWAY", this::goAway));
    Collections.shuffle(blows, random);
    return blows;
  }

  /** The sends that were in flight at a kill or a GOAWAY, and those whose answer never came. */
  long duplicatesAllowed() {
    return interrupted + answersLost.stream().mapToLong(Rule::hits).sum();
  }

  private Runnable kill(Service service) {
    Replica victim = fleet.replica(service, random.nextInt(REPLICAS));
    victim.kill();
    if (service == Service.DISPATCH) {
      interrupted += CREDENTIALS * IN_FLIGHT;
    }
    return victim::start;
  }

  private static Runnable stop(Store store) {
    store.stop();
    return store::start;
  }

  private Runnable emptyRedis() {
    fleet.emptyRedis();
    return () -> {};
  }

  /** Has the providers put off that share of the pushes, and gives the step that ends it. */
  Runnable throttle(double rate) {
    Duration second = Duration.ofSeconds(1);
    return ending(
        List.of(
            sometimes(
                fleet.simulator().apns().forAll(),
                rate,
                Fault.status(429, "TooManyRequests"),
                Fault.status(503, "ServiceUnavailable")),
            sometimes(
                fleet.simulator().fcm().forAll(),
                rate,
                Fault.status(429, "QUOTA_EXCEEDED").retryAfter(second),
                Fault.status(503, "UNAVAILABLE").retryAfter(second))));
  }

  /** The fault strikes some pushes before they reach the device, and as many after. */
  private Runnable lose(double rate, Fault fault) {
    List<Rule> rules = new ArrayList<>();
    for (Target provider : providers()) {
      Rule late = sometimes(provider, rate, fault.afterAccepting());
      answersLost.add(late);
      rules.add(late);
      rules.add(sometimes(provider, rate, fault));
    }
    return ending(rules);
  }

  private Runnable goAway() {
    interrupted += CREDENTIALS * IN_FLIGHT;
    return ending(providers().stream().map(provider -> provider.goAwayAfter(20)).toList());
  }

  /** Only the first app's requests, so that the second's add nothing to the duplicates allowed. */
  private List<Target> providers() {
    return List.of(
        fleet.simulator().apns().forApp(Plan.APP), fleet.simulator().fcm().forApp(Plan.APP));
  }

  private Rule sometimes(Target requests, double rate, Fault... faults) {
    return requests.randomly(rate, random.nextLong(), faults);
  }

  private static Runnable ending(List<Rule> rules) {
    return () -> rules.forEach(Rule::close);
  }
}
