package dev.belfry.kit.auth;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.belfry.kit.http.Problem;
import java.text.ParseException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;

/** Plays an app's identity provider. */
final class Identity {
  /** Its tokens give times in seconds from the epoch, at which the tests' clocks start. */
  static final Clock CLOCK = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);

  static final String ANN = "{'sub': 'ann', 'exp': 3600}";

  private Identity() {}

  static String sign(JWSHeader header, JWSSigner signer, String claims) {
    try {
      SignedJWT jwt = new SignedJWT(header, JWTClaimsSet.parse(claims.replace('\'', '"')));
      jwt.sign(signer);
      return jwt.serialize();
    } catch (JOSEException | ParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  static Problem refusal(Runnable call) {
    return assertThatExceptionOfType(Problem.class).isThrownBy(call::run).actual();
  }
}
