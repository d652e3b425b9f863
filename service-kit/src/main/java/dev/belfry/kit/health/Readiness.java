package dev.belfry.kit.health;

import dev.belfry.kit.Causes;
import dev.belfry.kit.Lifecycle;
import dev.belfry.kit.kafka.Cluster;
import dev.belfry.kit.sql.Database;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Ready means that a request would be served and consumed. */
@Singleton
@org.eclipse.microprofile.health.Readiness
class Readiness implements HealthCheck {
  private final Lifecycle lifecycle;
  private final Database database;
  private final Cluster cluster;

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
    return HealthCheckResponse.named("belfry")
        .status(waiting.isEmpty())
        .withData("waitingFor", String.join(", ", waiting))
        .build();
  }

  private static void check(String store, Runnable ping, List<String> waiting) {
    try {
      ping.run();
    } catch (RuntimeException e) {
      waiting.add(store + " (" + Causes.describe(e) + ")");
    }
  }
}
