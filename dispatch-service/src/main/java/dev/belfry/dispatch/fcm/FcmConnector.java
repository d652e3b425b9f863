package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.JsonText;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import dev.belfry.settings.FcmSettings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/** An app's FCM credential. */
public final class FcmConnector implements Connector {
  /** A project's default quota, reached no faster than Google asks. */
  private static final Limits USUAL = Limits.of(1500, 10_000).rampingUpOver(Duration.ofMinutes(1));

  /** With firebase-admin, each request in flight takes a thread. */
  private static final Limits WITH_SDK =
      Limits.of(128, USUAL.perSecond()).rampingUpOver(USUAL.rampUp());

  private final Vertx vertx;
  private final Clock clock;

  public FcmConnector(Vertx vertx, Clock clock) {
    this.vertx = vertx;
    this.clock = clock;
  }

  @Override
  public String setupAdvice() {
    return "FCM needs a service account's key, from Project settings in the Firebase console.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return FcmPayloads.render(delivery, app.settings(), now).shown();
  }

  @Override
  public Wording textIn(JsonNode body) {
    JsonNode message = body.path("message");
    if (!message.has("android") && message.has("apns")) {
      return Wording.in(message.at("/apns/payload/aps/alert"));
    }
    return new Wording(
        JsonText.first(
            message, "/android/notification/title", "/notification/title", "/data/title"),
        null,
        JsonText.first(
            message, "/android/notification/body", "/notification/body", "/data/message"));
  }

  @Override
  public boolean carries(Kind kind) {
    return kind != Kind.LIVE_ACTIVITY;
  }

  @Override
  public List<Credential> credentials(App app) {
    FcmSettings settings = app.settings().fcm();
    if (settings == null) {
      return List.of();
    }
    boolean sdk = settings.transport() == FcmSettings.Transport.SDK;
    Limits limits = (sdk ? WITH_SDK : USUAL).overriddenBy(settings.limits());
    Function<String, FcmClient> client =
        project -> sdk ? new SdkClient(project, limits.maxInFlight()) : new DirectClient();
    return List.of(
        new Credential(
            app.name(),
            Provider.FCM,
            null,
            limits,
            KeyFiles.present(settings.serviceAccountFile(), settings.caFile()),
            () -> new FcmTransport(app, settings, client, vertx, clock)));
  }
}
