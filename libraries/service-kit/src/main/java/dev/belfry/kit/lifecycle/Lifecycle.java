package dev.belfry.kit.lifecycle;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.kafka.Cluster;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.StageProgress;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Migrations;
import dev.belfry.kit.timers.ReleaseHandler;
import dev.belfry.kit.timers.TimerClaims;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.logging.Logger;

/**
 * Starts the workers once the stores are set up, and drains them at shutdown. A store that is away
 * at start-up is waited for, with the service alive but not ready.
 */
@Singleton
public class Lifecycle {
  private static final Logger LOG = Logger.getLogger(Lifecycle.class);

  /** Leaves room, within Kubernetes' default 30 s, for the rest of the process to stop. */
  private static final Duration DRAIN = Duration.ofSeconds(23);

  /** Longer than a killed replica keeps its partitions. */
  private static final Duration CATCHING_UP = Duration.ofSeconds(20);

  private final Event<Wiring> wirings;
  private final StageProgress progress;
  private final Wiring wiring;
  private final Migrations migrations;
  private final Cluster cluster;
  private final List<Worker> running = new CopyOnWriteArrayList<>();
  private volatile String waitingFor = "start-up";
  private volatile boolean started;
  private boolean stopped;

  Lifecycle(
      Event<Wiring> wirings,
      Stages stages,
      TimerClaims timers,
      ReleaseHandler releases,
      Publisher publisher,
      StageProgress progress,
      Database database,
      Migrations migrations,
      Cluster cluster,
      Clock clock) {
    this.wirings = wirings;
    this.wiring = new Wiring(stages, timers, releases, publisher, database, clock);
    this.progress = progress;
    this.migrations = migrations;
    this.cluster = cluster;
  }

  /** The services in this process. */
  public Set<Service> services() {
    return Set.copyOf(wiring.services());
  }

  /** What keeps this process from serving and consuming; empty once it does both. */
  public List<String> notReady() {
    return started
        ? running.stream().filter(worker -> !worker.ready()).map(Worker::name).toList()
        : List.of(waitingFor);
  }

  /** The workers that get nowhere, each with its cause. */
  public List<String> stalled() {
    List<String> stalled = new ArrayList<>();
    for (Worker worker : running) {
      String stall = worker.stall();
      if (stall != null) {
        stalled.add(worker.name() + " (" + stall + ")");
      }
    }
    return stalled;
  }

  /** The workers that have ended or hang, which only a restart mends. */
  public List<String> notAlive() {
    return running.stream().filter(worker -> !worker.alive()).map(Worker::name).toList();
  }

  void start(@Observes StartupEvent event) {
    wirings.fire(wiring);
    run(List.of(new Chore("start-up", Duration.ofDays(1), false, this::setUp)));
  }

  void stop(@Observes ShutdownEvent event) {
    synchronized (this) {
      stopped = true;
    }
    waitingFor = "shutting down";
    started = false;
    running.forEach(Worker::stop);
    long deadline = System.nanoTime() + DRAIN.toNanos();
    for (Worker worker : running) {
      if (!worker.awaitEnd(Duration.ofNanos(deadline - System.nanoTime()))) {
        LOG.warnf(
            "%s did not drain in time; what it had in hand will be done again", worker.name());
      }
    }
  }

  private boolean setUp() {
    if (!started) {
      attempt("Kafka", cluster::createMissingTopics);
      attempt("PostgreSQL", () -> wiring.services().forEach(migrations::migrate));
      // What was withdrawn while this service was down must be known before its backlog is sent.
      run(List.copyOf(wiring.leaders().keySet()));
      waitingFor = "cancellations, erasures and sign-outs";
      long deadline = System.nanoTime() + CATCHING_UP.toNanos();
      wiring
          .leaders()
          .forEach(
              (leader, topic) ->
                  progress.catchUp(
                      leader.name(), topic, () -> isStopped() || System.nanoTime() - deadline > 0));
      started = run(wiring.workers());
    }
    return false;
  }

  private void attempt(String store, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      waitingFor = store + " (" + Causes.describe(e) + ")";
      throw e;
    }
  }

  private synchronized boolean isStopped() {
    return stopped;
  }

  private synchronized boolean run(List<Worker> workers) {
    if (!stopped) {
      workers.forEach(Worker::start);
      running.addAll(workers);
    }
    return !stopped;
  }
}
