package dev.belfry.kit.lifecycle;

import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Retention;
import dev.belfry.kit.timers.ReleaseHandler;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.TimerClaims;
import dev.belfry.kit.timers.TimerHandler;
import dev.belfry.kit.withdrawal.Cancellations;
import dev.belfry.kit.withdrawal.Commands;
import dev.belfry.kit.withdrawal.Eraser;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.pipeline.Lane;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Where a service says what it runs. A bean takes part with {@code void wire(@Observes Wiring
 * wiring)}; nothing starts until the schemas and topics exist. Throwing {@link BadSetting} there
 * stops start-up.
 */
public final class Wiring {
  private static final Duration TIMER_INTERVAL = Duration.ofMillis(250);
  private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(1);

  private final Stages stages;
  private final TimerClaims timers;
  private final ReleaseHandler releases;
  private final Publisher publisher;
  private final Database database;
  private final Clock clock;
  private final Map<Service, List<Eraser>> services = new EnumMap<>(Service.class);
  private final List<Worker> workers = new ArrayList<>();
  private final Map<Worker, String> leaders = new LinkedHashMap<>();

  Wiring(
      Stages stages,
      TimerClaims timers,
      ReleaseHandler releases,
      Publisher publisher,
      Database database,
      Clock clock) {
    this.releases = releases;
    this.publisher = publisher;
    this.stages = stages;
    this.timers = timers;
    this.database = database;
    this.clock = clock;
  }

  /** Runs a stage on the channel {@code <schema>-<stage's name>}, with dashes for its dots. */
  public <T> void stage(Service service, Stage<T> stage) {
    include(service);
    workers.add(stages.worker(service.schema() + "." + stage.name(), stage));
  }

  /** Runs a stage that catches up with its topic before the other workers start. */
  public <T> void leadingStage(Service service, Stage<T> stage) {
    include(service);
    String name = service.schema() + "." + stage.name();
    leaders.put(stages.worker(name, stage), stages.topic(name));
  }

  /** Hands the service's timers of one kind to {@code handler} as they fall due. */
  public void timers(Service service, String kind, TimerHandler handler) {
    timers(service, kind, TIMER_INTERVAL, handler);
  }

  /** Publishes each {@link Timer#release} when it falls due. */
  public void releases(Service service) {
    for (Lane lane : Lane.values()) {
      timers(service, lane.twin(Timer.RELEASE), releases);
    }
  }

  /** Repeats a bounded step: at once while it returns true, and otherwise after the interval. */
  public void chore(Service service, String name, Duration interval, BooleanSupplier step) {
    include(service);
    workers.add(new Chore(service.schema() + "." + name, interval, true, step));
  }

  /**
   * Deletes a table's rows once {@code column}, which needs an index, is older than {@code age}.
   */
  public void retention(Service service, String table, String column, Duration age) {
    Retention retention = new Retention(service.schema() + "." + table, column);
    include(service);
    // A table that grows is no reason to stop serving.
    workers.add(
        new Chore(
            service.schema() + ".retention." + table,
            age.compareTo(SWEEP_INTERVAL) < 0 ? age : SWEEP_INTERVAL,
            false,
            () -> retention.sweep(database, clock.instant().minus(age))));
  }

  /** Deletes a user's rows when they are erased. Their timers are deleted in any case. */
  public void onErase(Service service, Eraser eraser) {
    include(service).add(eraser);
  }

  Set<Service> services() {
    return services.keySet();
  }

  /** Each with the topic that it reads. */
  Map<Worker, String> leaders() {
    return leaders;
  }

  List<Worker> workers() {
    return List.copyOf(workers);
  }

  private void timers(Service service, String kind, Duration interval, TimerHandler handler) {
    include(service);
    workers.add(
        Chore.inStep(
            service.schema() + ".timers." + kind,
            interval,
            () -> timers.fireDue(service, kind, handler)));
  }

  private List<Eraser> include(Service service) {
    List<Eraser> erasers = services.get(service);
    if (erasers == null) {
      erasers = new ArrayList<>();
      services.put(service, erasers);
      Cancellations cancellations = new Cancellations(service, clock);
      leadingStage(
          service, new Commands(service, database, publisher, cancellations, erasers).stage());
      timers(service, Cancellations.TIMER, Duration.ofSeconds(1), cancellations);
      retention(service, "withdrawals", "at", Withdrawals.KEPT);
    }
    return erasers;
  }
}
