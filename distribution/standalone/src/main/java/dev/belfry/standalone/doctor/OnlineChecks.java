package dev.belfry.standalone.doctor;

import dev.belfry.dispatch.fcm.FcmDryRun;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.FcmSettings;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;

/** Asks the providers whether they accept each credential, in ways that reach no phone. */
final class OnlineChecks {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private OnlineChecks() {}

  static void run(Settings settings, Clock clock, Findings findings) {
    if (settings.apps().values().stream().allMatch(app -> app.fcm() == null)) {
      findings.fine("No app uses FCM, the only provider that --online asks");
      return;
    }
    Vertx vertx = Vertx.vertx();
    try {
      FcmDryRun dryRun = new FcmDryRun(vertx, clock, PATIENCE);
      settings
          .apps()
          .forEach(
              (name, app) -> {
                if (app.fcm() != null) {
                  check(dryRun, name, app.fcm(), findings);
                }
              });
    } finally {
      vertx.close();
    }
  }

  private static void check(FcmDryRun dryRun, String app, FcmSettings fcm, Findings findings) {
    try {
      FcmDryRun.Result result = dryRun.run(app, fcm);
      if (result instanceof FcmDryRun.Proven proven) {
        findings.fine(app + "/fcm passed a dry run for Firebase project " + proven.project());
      } else if (result instanceof FcmDryRun.Failed failed) {
        findings.fault(app + "/fcm: " + failed.problem(), failed.advice());
      }
    } catch (BadSetting reportedAlready) {
      findings.warning(app + "/fcm was not tried.", "Fix its fault under Credentials first.");
    }
  }
}
