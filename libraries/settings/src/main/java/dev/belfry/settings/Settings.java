package dev.belfry.settings;

import java.net.URI;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Everything under {@code belfry:}. Every service reads the same settings, and a secret that only
 * one of them needs may be absent from the others.
 *
 * @param publicUrl where phones and mail readers reach Belfry
 * @param defaultApp the app of requests that name none
 */
public record Settings(
    @Nullable URI publicUrl,
    @Nullable Secret adminKey,
    @Nullable String defaultApp,
    HttpSettings http,
    KafkaSettings kafka,
    PostgresSettings postgres,
    RedisSettings redis,
    GatewaySettings gateway,
    HistorySettings history,
    InboxSettings inbox,
    DeviceSettings devices,
    PreferenceSettings preferences,
    FairnessSettings fairness,
    RetrySettings retry,
    DispatchSettings dispatch,
    AvatarSettings avatars,
    ConsoleSettings console,
    @Nullable SmtpSettings smtp,
    TelemetrySettings telemetry,
    Map<String, AppSettings> apps) {

  private static final Pattern APP_NAME = Pattern.compile("[A-Za-z0-9][\\w.-]{0,63}");

  public Settings {
    if (defaultApp != null && !apps.containsKey(defaultApp)) {
      throw new BadSetting("default-app", "names " + defaultApp + ", which is not under apps");
    }
    Set<Secret> keys = new HashSet<>();
    if (adminKey != null) {
      keys.add(adminKey);
    }
    apps.forEach(
        (name, app) -> {
          if (!APP_NAME.matcher(name).matches()) {
            throw new BadSetting(
                "apps." + name, "must be named with at most 64 letters, digits, dots and dashes");
          }
          for (Secret key : Set.copyOf(app.apiKey())) {
            if (!keys.add(key)) {
              throw new BadSetting(
                  "apps." + name + ".api-key", "is also the admin key or another app's key");
            }
          }
        });
  }

  /** The app of that name; for no name, the default app or else the only one. */
  public Optional<App> app(@Nullable String name) {
    String chosen = name != null ? name : defaultApp;
    if (chosen == null && apps.size() == 1) {
      chosen = apps.keySet().iterator().next();
    }
    AppSettings settings = chosen == null ? null : apps.get(chosen);
    return chosen == null || settings == null
        ? Optional.empty()
        : Optional.of(new App(chosen, settings));
  }

  /** The public URL with no slash at its end, or else the address that this process listens on. */
  public String publicBase() {
    String url = publicUrl != null ? publicUrl.toString() : "http://127.0.0.1:" + http.port();
    return url.endsWith("/") ? url.substring(0, url.length() - 1) : url;
  }
}
