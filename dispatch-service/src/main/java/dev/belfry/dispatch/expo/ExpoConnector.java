package dev.belfry.dispatch.expo;

import dev.belfry.contract.Kind;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import dev.belfry.settings.ExpoSettings;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;

/** Gives an app that has an {@code expo} section its credential. */
public final class ExpoConnector implements Connector {
  /** At this rate, requests of 100 put no more than Expo's 600 into any one second. */
  private static final Limits USUAL = Limits.of(600, 500);

  private final Vertx vertx;

  public ExpoConnector(Vertx vertx) {
    this.vertx = vertx;
  }

  @Override
  public List<Credential> credentials(App app) {
    ExpoSettings expo = app.settings().expo();
    if (expo == null) {
      return List.of();
    }
    return List.of(
        new Credential(
            app.name(),
            Provider.EXPO,
            null,
            USUAL.overriddenBy(expo.limits()),
            KeyFiles.present(expo.caFile()),
            () ->
                new ExpoTransport(
                    new ExpoApi(vertx, app.name(), expo), app.settings(), expo.receiptDelay())));
  }

  @Override
  public String setupAdvice() {
    return "Fix the app's expo section.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return ExpoMessages.render(delivery, app.settings(), now);
  }

  @Override
  public String sampleToken() {
    return "ExponentPushToken[xxxxxxxxxxxxxxxxxxxxxx]";
  }

  @Override
  public boolean carries(Kind kind) {
    return kind == Kind.ALERT || kind == Kind.SILENT;
  }
}
