package dev.belfry.kit.health;

import dev.belfry.kit.lifecycle.Lifecycle;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Alive means that every worker still turns. A store's outage is no reason to restart. */
@Singleton
@org.eclipse.microprofile.health.Liveness
class Liveness implements HealthCheck {
  private final Lifecycle lifecycle;

  Liveness(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  @Override
  public HealthCheckResponse call() {
    List<String> stopped = lifecycle.notAlive();
    return HealthCheckResponse.named("workers")
        .status(stopped.isEmpty())
        .withData("stopped", String.join(", ", stopped))
        .build();
  }
}
