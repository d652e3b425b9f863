package dev.belfry.kit.health;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.kafka.Cluster;
import dev.belfry.kit.lifecycle.Lifecycle;
import dev.belfry.kit.sql.Database;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Ready means that a request would be served and consumed. */
@Singleton
@org.eclipse.microprofile.health.Readiness
class Readiness implements HealthCheck {
  private final Lifecycle lifecycle;
  private final Database database;
  private final Cluster cluster;
  private CompletableFuture<Boolean> probe = CompletableFuture.completedFuture(false);

  Readiness(Lifecycle lifecycle, Database database, Cluster cluster) {
    this.lifecycle = lifecycle;
    this.database = database;
    this.cluster = cluster;
  }

  @Override
  public HealthCheckResponse call() {
    List<String> waiting = new ArrayList<>(lifecycle.notReady());
    if (waiting.isEmpty()) {
      check("PostgreSQL", database::ping, waiting);
      check("Kafka", cluster::ping, waiting);
    }
    if (waiting.isEmpty()) {
      waiting.addAll(lifecycle.stalled());
    }
    return HealthCheckResponse.named("belfry")
        .status(waiting.isEmpty())
        .withData("waitingFor", String.join(", ", waiting))
        .build();
  }

  /** With Kafka away an idle stage shows nothing, so alerts need this answer as a metric. */
  void measure(@Observes StartupEvent event, MeterRegistry registry) {
    Gauge.builder(
            "belfry.ready",
            () -> probe().completeOnTimeout(false, 3, TimeUnit.SECONDS).join() ? 1 : 0)
        .description("1 while a request would be served and consumed")
        .register(registry);
  }

  /** One probe at a time, on a thread of its own: a store that hangs must not hang the scrape. */
  private synchronized CompletableFuture<Boolean> probe() {
    if (probe.isDone()) {
      probe =
          CompletableFuture.supplyAsync(
              () -> call().getStatus() == HealthCheckResponse.Status.UP,
              task -> new Thread(task, "belfry-ready").start());
    }
    return probe.copy();
  }

  private static void check(String store, Runnable ping, List<String> waiting) {
    try {
      ping.run();
    } catch (RuntimeException e) {
      waiting.add(store + " (" + Causes.describe(e) + ")");
    }
  }
}
