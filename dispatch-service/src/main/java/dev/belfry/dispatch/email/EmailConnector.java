package dev.belfry.dispatch.email;

import static java.util.Objects.requireNonNullElse;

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
import dev.belfry.pipeline.unsubscribe.UnsubscribeLinks;
import dev.belfry.settings.App;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.EmailSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SmtpSettings;
import dev.belfry.settings.SmtpSettings.Tls;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.LoginOption;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.StartTLSOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Gives an app that has an {@code email} section its credential. Each has its own instance of
 * quarkus-mailer's client: the injected one has a single pool, which one app could fill.
 */
public final class EmailConnector implements Connector {
  private static final Limits USUAL = new Limits(10, 0, Duration.ZERO, Duration.ofSeconds(20));
  private static final int IMPLICIT_TLS_PORT = 465;
  private static final int CONNECT_MILLIS = 5000;

  private final Vertx vertx;
  private final Settings settings;

  public EmailConnector(Vertx vertx, Settings settings) {
    this.vertx = vertx;
    this.settings = settings;
  }

  @Override
  public List<Credential> credentials(App app) {
    EmailSettings email = app.settings().email();
    if (email == null) {
      return List.of();
    }
    SmtpSettings smtp = settings.smtp();
    if (smtp == null) {
      throw new BadSetting("belfry.smtp.host", "is required, since " + app.name() + " sends email");
    }
    EmailMessages messages = new EmailMessages(app, UnsubscribeLinks.of(settings));
    Limits limits = USUAL.overriddenBy(email.limits());
    return List.of(
        new Credential(
            app.name(),
            Provider.EMAIL,
            null,
            limits,
            KeyFiles.present(smtp.caFile()),
            () -> {
              MailConfig config = config(smtp, limits).setOwnHostname(messages.from().domain());
              return new SmtpTransport(vertx, config, limits, messages);
            }));
  }

  @Override
  public String setupAdvice() {
    return "Fix the app's email section, or smtp.";
  }

  @Override
  public Rendered render(Delivery delivery, App app, Instant now) {
    return new EmailMessages(app, UnsubscribeLinks.of(settings)).render(delivery);
  }

  @Override
  public Wording textIn(JsonNode body) {
    return new Wording(body.path("subject").textValue(), null, body.path("text").textValue());
  }

  @Override
  public String sampleToken() {
    return "someone@example.com";
  }

  private static MailConfig config(SmtpSettings smtp, Limits limits) {
    Tls tls =
        requireNonNullElse(
            smtp.tls(), smtp.port() == IMPLICIT_TLS_PORT ? Tls.IMPLICIT : Tls.STARTTLS);
    int patience = (int) limits.timeout().toMillis();
    MailConfig config =
        new MailConfig(smtp.host(), smtp.port())
            .setSsl(tls == Tls.IMPLICIT)
            .setStarttls(tls == Tls.STARTTLS ? StartTLSOptions.REQUIRED : StartTLSOptions.DISABLED)
            .setHostnameVerificationAlgorithm("HTTPS")
            .setLogin(LoginOption.DISABLED)
            // With it, the client can miscount replies and lose which step was refused.
            .setPipelining(false)
            .setMaxPoolSize(limits.maxInFlight())
            .setConnectTimeout(CONNECT_MILLIS)
            .setIdleTimeoutUnit(TimeUnit.MILLISECONDS)
            .setIdleTimeout(patience)
            .setKeepAliveTimeoutUnit(TimeUnit.MILLISECONDS)
            .setKeepAliveTimeout(Math.max(1, patience / 2));
    if (smtp.caFile() != null) {
      config.setTrustOptions(
          HttpCalls.options("belfry.smtp.ca-file", smtp.caFile()).getTrustOptions());
    }
    if (smtp.username() != null) {
      Secret password = smtp.password();
      if (password == null) {
        throw new BadSetting("belfry.smtp.password", "is required with a username");
      }
      config
          .setLogin(LoginOption.REQUIRED)
          .setUsername(smtp.username())
          .setPassword(password.value());
    }
    return config;
  }
}
