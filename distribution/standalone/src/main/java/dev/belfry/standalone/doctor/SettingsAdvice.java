package dev.belfry.standalone.doctor;

import dev.belfry.dispatch.payload.Layout;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;

/** What the settings can hold and still disappoint. */
final class SettingsAdvice {
  private static final int SHORTEST_GOOD_KEY = 16;
  private static final String MAKE_ONE = "`openssl rand -hex 24` makes one.";

  private SettingsAdvice() {}

  static void give(Settings settings, Findings findings) {
    if (settings.apps().isEmpty()) {
      findings.fault("There is no app.", "Add one under belfry.apps, with an api-key.");
    }
    Secret adminKey = settings.adminKey();
    if (adminKey == null) {
      findings.warning(
          "There is no admin key, so the console is shut.", "Set belfry.admin-key. " + MAKE_ONE);
    } else {
      checkLength("belfry.admin-key", adminKey, findings);
    }
    settings.apps().forEach((name, app) -> checkKeys(name, app, findings));
    settings.apps().forEach((name, app) -> checkPayloadKeys(new App(name, app), findings));
    checkAvatars(settings, findings);
  }

  private static void checkPayloadKeys(App app, Findings findings) {
    try {
      Layout.check(app);
    } catch (BadSetting e) {
      findings.fault(
          String.valueOf(e.getMessage()), "docs/payloads.md lists the keys that can be moved.");
    }
  }

  private static void checkKeys(String name, AppSettings app, Findings findings) {
    String setting = "belfry.apps." + name + ".api-key";
    if (app.apiKey().isEmpty()) {
      findings.warning(
          name + " has no API key, so its backend can use only Kafka.",
          "Set " + setting + ". " + MAKE_ONE);
    }
    app.apiKey().forEach(key -> checkLength(setting, key, findings));
  }

  private static void checkLength(String setting, Secret key, Findings findings) {
    if (key.value().length() < SHORTEST_GOOD_KEY) {
      findings.warning(setting + " is short enough to guess.", "Use a long one. " + MAKE_ONE);
    }
  }

  private static void checkAvatars(Settings settings, Findings findings) {
    boolean simulated = settings.console().simulatorUrl() != null;
    if (settings.avatars().linkSecret() == null) {
      findings.warning(
          "The avatar cache is off, so phones fetch the original pictures.",
          "Set belfry.avatars.link-secret. " + MAKE_ONE);
    } else if (!simulated && !settings.publicBase().startsWith("https:")) {
      findings.warning(
          "Links to avatars do not begin with https, so phones will not fetch them.",
          "Set belfry.public-url to the https address at which phones reach Belfry.");
    }
  }
}
