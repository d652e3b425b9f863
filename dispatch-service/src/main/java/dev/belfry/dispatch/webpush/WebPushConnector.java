package dev.belfry.dispatch.webpush;

import dev.belfry.contract.Kind;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.kit.guard.AddressGuard;
import dev.belfry.kit.guard.AddressRule;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import dev.belfry.settings.WebPushSettings;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;

/** Gives an app that has a {@code web-push} section its credential. */
public final class WebPushConnector implements Connector {
  private static final Limits USUAL = Limits.of(200, 0);

  private final Vertx vertx;

  public WebPushConnector(Vertx vertx) {
    this.vertx = vertx;
  }

  @Override
  public List<Credential> credentials(App app) {
    WebPushSettings webPush = app.settings().webPush();
    if (webPush == null) {
      return List.of();
    }
    String section = "belfry.apps." + app.name() + ".web-push.";
    Vapid vapid = new Vapid(section, webPush);
    AddressGuard guard =
        new AddressGuard(
            AddressRule.allowing(section + "allow-private-hosts", webPush.allowPrivateHosts()));
    return List.of(
        new Credential(
            app.name(),
            Provider.WEB_PUSH,
            null,
            USUAL.overriddenBy(webPush.limits()),
            KeyFiles.present(webPush.caFile()),
            () ->
                new WebPushTransport(
                    vapid,
                    guard,
                    HttpCalls.client(vertx, section + "ca-file", webPush.caFile()),
                    app.settings())));
  }

  @Override
  public String setupAdvice() {
    return "`belfry vapid-keys` makes a matching pair.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return WebPushMessages.render(delivery, app.settings(), now);
  }

  @Override
  public boolean carries(Kind kind) {
    return kind == Kind.ALERT || kind == Kind.SILENT;
  }
}
