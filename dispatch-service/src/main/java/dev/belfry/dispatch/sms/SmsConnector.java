package dev.belfry.dispatch.sms;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Wording;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.KeyFiles;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.App;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import dev.belfry.settings.SmsSettings;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;

/** Gives an app that has an {@code sms} section its credential. */
public final class SmsConnector implements Connector {
  /** Twilio queues what it takes, and sends it at the rate that the sender's number allows. */
  private static final Limits USUAL = Limits.of(50, 100);

  private final Vertx vertx;

  public SmsConnector(Vertx vertx) {
    this.vertx = vertx;
  }

  @Override
  public List<Credential> credentials(App app) {
    SmsSettings sms = app.settings().sms();
    if (sms == null) {
      return List.of();
    }
    String section = "belfry.apps." + app.name() + ".sms.";
    Secret authToken = sms.authToken();
    if (authToken == null) {
      throw new BadSetting(section + "auth-token", "is required");
    }
    return List.of(
        new Credential(
            app.name(),
            Provider.SMS,
            null,
            USUAL.overriddenBy(sms.limits()),
            KeyFiles.present(sms.caFile()),
            () ->
                new TwilioTransport(
                    HttpCalls.client(vertx, section + "ca-file", sms.caFile()),
                    app.settings(),
                    sms,
                    authToken)));
  }

  @Override
  public String setupAdvice() {
    return "Twilio's console shows the SID and the auth token.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return SmsMessages.render(delivery, app.settings(), now);
  }

  @Override
  public Wording textIn(JsonNode body) {
    return new Wording(null, null, body.path("Body").textValue());
  }

  @Override
  public String sampleToken() {
    return "+15555550100";
  }
}
