package dev.belfry.kit.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.InvalidInput;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import dev.belfry.settings.UserTokenSettings;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the caller behind an {@code Authorization} header. */
@Singleton
public class Authenticator {
  public static final String APP_HEADER = "Belfry-App";

  private static final String SCHEME = "Bearer ";

  private final Settings settings;
  private final Map<String, UserTokens> userTokens = new HashMap<>();

  public Authenticator(Settings settings, Clock clock) {
    this.settings = settings;
    settings
        .apps()
        .forEach(
            (name, app) -> {
              if (app.userTokens() != null) {
                userTokens.put(name, new UserTokens(app.userTokens(), clock));
              }
            });
  }

  /** The app whose JWKS {@link #authenticate} may wait for. If null, it is quick. */
  public @Nullable String appWithJwks(@Nullable String authorization, @Nullable String appName) {
    String credential = credential(authorization);
    App app = credential != null && isJwt(credential) ? settings.app(appName).orElse(null) : null;
    UserTokenSettings tokens = app == null ? null : app.settings().userTokens();
    return app != null && tokens != null && tokens.jwksUrl() != null ? app.name() : null;
  }

  /** May block to fetch a JWKS. Throws a {@link Problem} for anyone it does not know. */
  public Caller authenticate(@Nullable String authorization, @Nullable String appName) {
    String credential = credential(authorization);
    if (credential == null) {
      throw Problem.about(
          "Authorization",
          401,
          "Authorization must be Bearer with an API key, a user's JWT or the admin key");
    }
    if (matches(settings.adminKey(), credential)) {
      return new Caller.Admin(appName == null ? null : app(settings, appName));
    }
    for (Map.Entry<String, AppSettings> app : settings.apps().entrySet()) {
      if (app.getValue().apiKey().stream().anyMatch(key -> matches(key, credential))) {
        if (appName != null && !appName.equals(app.getKey())) {
          throw Problem.about(
              APP_HEADER, 403, APP_HEADER + " names an app that is not this API key's");
        }
        return new Caller.Backend(new App(app.getKey(), app.getValue()));
      }
    }
    // An unknown app looks like a wrong token, so that a stranger cannot list the apps.
    App app = settings.app(appName).orElse(null);
    UserTokens tokens = app == null ? null : userTokens.get(app.name());
    if (app == null || tokens == null || !isJwt(credential)) {
      throw UserTokens.unrecognised();
    }
    return new Caller.User(app, tokens.admit(credential));
  }

  private static @Nullable String credential(@Nullable String authorization) {
    return authorization != null && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        ? authorization.substring(SCHEME.length()).strip()
        : null;
  }

  private static boolean isJwt(String credential) {
    return credential.chars().filter(c -> c == '.').count() == 2;
  }

  static App app(Settings settings, @Nullable String name) {
    return settings
        .app(name)
        .orElseThrow(
            () ->
                new InvalidInput(
                    APP_HEADER,
                    name == null
                        ? "is required, as there is no default app"
                        : "names an unknown app"));
  }

  private static boolean matches(@Nullable Secret key, String credential) {
    return key != null
        && MessageDigest.isEqual(credential.getBytes(UTF_8), key.value().getBytes(UTF_8));
  }
}
