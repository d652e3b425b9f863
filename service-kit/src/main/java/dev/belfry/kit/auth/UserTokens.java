package dev.belfry.kit.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.ImmutableSecret;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.health.HealthStatus;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.belfry.contract.Texts;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.Secret;
import dev.belfry.settings.UserTokenSettings;
import java.net.MalformedURLException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.Date;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** Checks one app's users' JWTs, and limits how often each user may call. */
final class UserTokens {
  private static final int CLOCK_SKEW_SECONDS = 5;
  private static final int JWKS_TIMEOUT_MILLIS = 3000;
  private static final int JWKS_MAX_BYTES = 256 * 1024;
  private static final Duration JWKS_OUTAGE_TOLERATED = Duration.ofHours(1);

  private record UserMinute(String user, long minute) {}

  private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
  private final int requestsPerMinute;
  private final Clock clock;
  private final Cache<UserMinute, AtomicInteger> requests =
      Caffeine.newBuilder().maximumSize(100_000).expireAfterWrite(Duration.ofMinutes(1)).build();
  private volatile boolean jwksAway;

  UserTokens(UserTokenSettings settings, Clock clock) {
    this.requestsPerMinute = settings.requestsPerMinute();
    this.clock = clock;
    DefaultJWTClaimsVerifier<SecurityContext> claims =
        new DefaultJWTClaimsVerifier<>(
            settings.audience(),
            settings.issuer() == null
                ? null
                : new JWTClaimsSet.Builder().issuer(settings.issuer()).build(),
            Set.of("sub", "exp")) {
          @Override
          protected Date currentTime() {
            return Date.from(clock.instant());
          }
        };
    claims.setMaxClockSkew(CLOCK_SKEW_SECONDS);
    processor.setJWTClaimsSetVerifier(claims);
    processor.setJWSKeySelector(keys(settings));
    // Identity providers label their tokens JWT, at+jwt or not at all.
    processor.setJWSTypeVerifier((type, context) -> {});
  }

  /** Returns the user that a valid token names. */
  String admit(String jwt) {
    String user = verify(jwt);
    long second = clock.instant().getEpochSecond();
    AtomicInteger count =
        requests.get(new UserMinute(user, second / 60), key -> new AtomicInteger());
    if (count.incrementAndGet() > requestsPerMinute) {
      throw Problem.tryLater(
          429,
          "A user may make " + requestsPerMinute + " requests a minute",
          Duration.ofSeconds(60 - second % 60));
    }
    return user;
  }

  private String verify(String jwt) {
    try {
      JWTClaimsSet claims = processor.process(SignedJWT.parse(jwt), null);
      if (claims.getSubject() == null || claims.getExpirationTime() == null) {
        throw new BadJOSEException("sub and exp are required");
      }
      return Texts.name("sub", claims.getSubject());
    } catch (KeySourceException e) {
      // Fetches are rationed. With none left, the last one tells an unknown key from an outage.
      if (e instanceof RateLimitReachedException && !jwksAway) {
        throw refused("its key is not among those at the app's jwks-url");
      }
      throw Problem.tryLater(503, "The app's jwks-url does not answer", Duration.ofSeconds(5));
    } catch (ParseException | BadJOSEException | JOSEException | RuntimeException e) {
      throw refused(Texts.printable(String.valueOf(e.getMessage()), 200));
    }
  }

  private static Problem refused(String cause) {
    return Problem.about(
        "Authorization", 401, "Authorization holds a JWT that is not valid: " + cause);
  }

  private JWSKeySelector<SecurityContext> keys(UserTokenSettings settings) {
    Secret secret = settings.secret();
    if (secret != null) {
      return new JWSVerificationKeySelector<>(
          JWSAlgorithm.HS256, new ImmutableSecret<>(secret.value().getBytes(UTF_8)));
    }
    Set<JWSAlgorithm> asymmetric = new HashSet<>(JWSAlgorithm.Family.RSA);
    asymmetric.addAll(JWSAlgorithm.Family.EC);
    try {
      return new JWSVerificationKeySelector<>(
          asymmetric,
          JWKSourceBuilder.create(
                  requireNonNull(settings.jwksUrl()).toURL(),
                  new DefaultResourceRetriever(
                      JWKS_TIMEOUT_MILLIS, JWKS_TIMEOUT_MILLIS, JWKS_MAX_BYTES))
              .refreshAheadCache(false)
              .outageTolerant(JWKS_OUTAGE_TOLERATED.toMillis())
              .healthReporting(
                  report -> jwksAway = report.getHealthStatus() != HealthStatus.HEALTHY)
              .build());
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException("The settings let a bad jwks-url through", e);
    }
  }
}
