package dev.belfry.dispatch.fcm;

import dev.belfry.contract.Provider;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.settings.App;
import dev.belfry.settings.FcmSettings;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** An app's FCM credential. */
@Singleton
public class FcmConnector implements Connector {
  /** A project's default quota, reached no faster than Google asks. */
  private static final Limits USUAL = Limits.of(1500, 10_000).rampingUpOver(Duration.ofMinutes(1));

  private final Vertx vertx;
  private final Clock clock;

  public FcmConnector(Vertx vertx, Clock clock) {
    this.vertx = vertx;
    this.clock = clock;
  }

  @Override
  public List<Credential> credentials(App app) {
    FcmSettings settings = app.settings().fcm();
    if (settings == null) {
      return List.of();
    }
    return List.of(
        new Credential(
            app.name(),
            Provider.FCM,
            null,
            USUAL.overriddenBy(settings.limits()),
            KeyFiles.present(settings.serviceAccountFile(), settings.caFile()),
            () -> new FcmTransport(app, settings, vertx, clock)));
  }
}
