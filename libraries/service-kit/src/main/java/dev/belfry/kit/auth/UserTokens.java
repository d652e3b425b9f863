package dev.belfry.kit.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.ImmutableSecret;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.belfry.contract.Texts;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.Secret;
import dev.belfry.settings.UserTokenSettings;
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

  private record UserMinute(String user, long minute) {}

  private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
  private final int requestsPerMinute;
  private final Clock clock;
  private final Cache<UserMinute, AtomicInteger> requests =
      Caffeine.newBuilder().maximumSize(100_000).expireAfterWrite(Duration.ofMinutes(1)).build();
  private final DefaultJWTClaimsVerifier<SecurityContext> rules;

  UserTokens(UserTokenSettings settings, Clock clock) {
    this.requestsPerMinute = settings.requestsPerMinute();
    this.clock = clock;
    rules =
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
    rules.setMaxClockSkew(CLOCK_SKEW_SECONDS);
    // The claims are checked apart, since only a token's rightful holder may hear what is wrong.
    processor.setJWTClaimsSetVerifier((claims, context) -> {});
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

  /** The one answer to all that no key vouches for, so that it tells a stranger nothing. */
  static Problem unrecognised() {
    return Problem.about(
        "Authorization",
        401,
        "Authorization holds no known key, nor a JWT signed for the app that Belfry-App names");
  }

  private JWTClaimsSet signedClaims(String jwt) {
    try {
      return processor.process(SignedJWT.parse(jwt), null);
    } catch (KeySourceException e) {
      throw Problem.tryLater(503, "The app's jwks-url does not answer", Duration.ofSeconds(5));
    } catch (ParseException | BadJOSEException | JOSEException | RuntimeException e) {
      throw unrecognised();
    }
  }

  private String verify(String jwt) {
    JWTClaimsSet claims = signedClaims(jwt);
    try {
      rules.verify(claims, null);
      if (claims.getSubject() == null || claims.getExpirationTime() == null) {
        throw new BadJOSEException("sub and exp are required");
      }
      return Texts.name("sub", claims.getSubject());
    } catch (BadJOSEException | RuntimeException e) {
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
    return new JWSVerificationKeySelector<>(
        asymmetric, new PublishedKeys(requireNonNull(settings.jwksUrl()), clock));
  }
}
