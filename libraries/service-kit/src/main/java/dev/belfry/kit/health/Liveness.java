package dev.belfry.kit.health;

import dev.belfry.kit.lifecycle.Lifecycle;
import io.smallrye.reactive.messaging.providers.extension.HealthCenter;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/**
 * Alive means that every worker still turns and no channel has ended. A store's outage is no reason
 * to restart.
 */
@Singleton
@org.eclipse.microprofile.health.Liveness
class Liveness implements HealthCheck {
  private final Lifecycle lifecycle;

  private final HealthCenter messaging;

  Liveness(Lifecycle lifecycle, HealthCenter messaging) {
    this.messaging = messaging;
    this.lifecycle = lifecycle;
  }

  @Override
  public HealthCheckResponse call() {
    List<String> stopped = new ArrayList<>(lifecycle.notAlive());
    messaging.getLiveness().getChannels().stream()
        .filter(channel -> !channel.isOk())
        .forEach(channel -> stopped.add(channel.getChannel()));
    return HealthCheckResponse.named("workers")
        .status(stopped.isEmpty())
        .withData("stopped", String.join(", ", stopped))
        .build();
  }
}
