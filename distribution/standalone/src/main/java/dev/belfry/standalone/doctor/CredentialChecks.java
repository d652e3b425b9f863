package dev.belfry.standalone.doctor;

import dev.belfry.dispatch.apns.ApnsConnector;
import dev.belfry.dispatch.email.EmailConnector;
import dev.belfry.dispatch.expo.ExpoConnector;
import dev.belfry.dispatch.fcm.FcmConnector;
import dev.belfry.dispatch.sms.SmsConnector;
import dev.belfry.dispatch.transport.Connector;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.dispatch.webpush.WebPushConnector;
import dev.belfry.settings.App;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Opens each credential with the code that sends with it. No provider is called. */
final class CredentialChecks implements AutoCloseable {
  private static final Duration RENEW_WITHIN = Duration.ofDays(30);
  private static final String RENEW =
      "Make a new certificate in Apple's developer account, or move to a .p8 key, which lasts.";

  private record Kind(Connector connector, String mend) {}

  private final Vertx vertx = Vertx.vertx();
  private final Settings settings;
  private final Clock clock;
  private final Findings findings;
  private final List<Kind> kinds;

  CredentialChecks(Settings settings, Clock clock, Findings findings) {
    this.settings = settings;
    this.clock = clock;
    this.findings = findings;
    this.kinds =
        List.of(
            new Kind(
                new ApnsConnector(),
                "APNs needs the topic, and either a .p8 key from Apple's developer account with"
                    + " its team-id and key-id, or a .p12 certificate with its password."),
            new Kind(
                new FcmConnector(vertx, clock),
                "FCM needs a service account's key, from Project settings in the Firebase console."),
            new Kind(new ExpoConnector(vertx), "Mend the app's expo section."),
            new Kind(new EmailConnector(vertx, settings), "Mend the app's email section, or smtp."),
            new Kind(new WebPushConnector(vertx), "`belfry vapid-keys` makes a matching pair."),
            new Kind(
                new SmsConnector(vertx), "Twilio's console shows the SID and the auth token."));
  }

  void run() {
    settings.apps().forEach((name, app) -> check(new App(name, app)));
  }

  @Override
  public void close() {
    vertx.close();
  }

  private void check(App app) {
    boolean any = false;
    for (Kind kind : kinds) {
      try {
        for (Credential credential : kind.connector().credentials(app)) {
          any = true;
          open(credential);
        }
      } catch (BadSetting e) {
        any = true;
        findings.fault(String.valueOf(e.getMessage()), kind.mend());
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
