package dev.belfry.standalone.doctor;

import dev.belfry.dispatch.connectors.Connectors;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.settings.App;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Opens each credential with the code that sends with it. No provider is called. */
final class CredentialChecks implements AutoCloseable {
  private static final Duration RENEW_WITHIN = Duration.ofDays(30);
  private static final String RENEW =
      "Make a new certificate in Apple's developer account, or move to a .p8 key, which lasts.";

  private final Vertx vertx = Vertx.vertx();
  private final Settings settings;
  private final Clock clock;
  private final Findings findings;
  private final Connectors connectors;

  CredentialChecks(Settings settings, Clock clock, Findings findings) {
    this.settings = settings;
    this.clock = clock;
    this.findings = findings;
    this.connectors = new Connectors(vertx, settings, clock);
  }

  void run() {
    settings.apps().forEach((name, app) -> check(new App(name, app)));
  }

  @Override
  public void close() {
    connectors.close();
    vertx.close();
  }

  private void check(App app) {
    boolean any = false;
    for (Connector connector : connectors.all()) {
      try {
        for (Credential credential : connector.credentials(app)) {
          any = true;
          open(credential);
        }
      } catch (BadSetting e) {
        any = true;
        findings.fault(String.valueOf(e.getMessage()), connector.setupAdvice());
      }
    }
    if (!any) {
      findings.warning(
          app.name() + " has no provider, so it can reach only the inbox.",
          "Add an apns or fcm section under belfry.apps." + app.name() + ".");
    }
  }

  private void open(Credential credential) {
    try (Transport transport = credential.opener().get()) {
      Instant expiry = transport.expiry().orElse(Instant.MAX);
      if (expiry.isBefore(clock.instant())) {
        findings.fault(credential.name() + " expired at " + expiry + ".", RENEW);
      } else if (expiry.isBefore(clock.instant().plus(RENEW_WITHIN))) {
        findings.warning(credential.name() + " expires at " + expiry + ".", RENEW);
      } else {
        findings.fine(credential.name() + " can be read");
      }
    }
  }
}
