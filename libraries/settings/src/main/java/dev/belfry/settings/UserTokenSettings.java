package dev.belfry.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * How an app's users' JWTs are checked: with a shared HS256 secret, or the keys at a JWKS URL.
 *
 * @param requestsPerMinute what one user may ask of one replica
 */
public record UserTokenSettings(
    @Nullable Secret secret,
    @Nullable URI jwksUrl,
    @Nullable String issuer,
    @Nullable String audience,
    @Default("600") int requestsPerMinute) {

  /** RFC 7518 wants an HS256 key at least as long as the hash. */
  private static final int LEAST_SECRET_BYTES = 32;

  public UserTokenSettings {
    if ((secret == null) == (jwksUrl == null)) {
      throw new BadSetting("secret", "or jwks-url must be given, but not both");
    }
    if (secret != null && secret.value().getBytes(UTF_8).length < LEAST_SECRET_BYTES) {
      throw new BadSetting("secret", "must be at least 32 bytes long, as HS256 requires");
    }
  }
}
