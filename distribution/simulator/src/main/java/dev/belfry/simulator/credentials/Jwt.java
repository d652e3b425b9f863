package dev.belfry.simulator.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.wire.Json;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;

/** A JWT taken apart. JOSE libraries refuse the DER signatures that pushy sends and APNs takes. */
public record Jwt(JsonNode header, JsonNode claims, String signedPart, String signature) {
  public static Optional<Jwt> parse(String compact) {
    String[] parts = compact.split("\\.", -1);
    if (parts.length != 3) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new Jwt(decode(parts[0]), decode(parts[1]), parts[0] + "." + parts[1], parts[2]));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  public boolean isRs256By(PublicKey key) {
    return verifies("RS256", "SHA256withRSA", key);
  }

  /** Checks a signature in JOSE's form: r and s, 32 bytes each. */
  public boolean isEs256By(PublicKey key) {
    return verifies("ES256", "SHA256withECDSAinP1363Format", key);
  }

  public boolean isDerEs256By(PublicKey key) {
    return verifies("ES256", "SHA256withECDSA", key);
  }

  /** A claim in epoch seconds. One that is absent or no such time reads as 1970. */
  public Instant time(String claim) {
    JsonNode seconds = claims.path(claim);
    boolean plausible = seconds.isIntegralNumber() && Math.abs(seconds.asDouble()) < 1e15;
    return plausible ? Instant.ofEpochSecond(seconds.asLong()) : Instant.EPOCH;
  }

  private boolean verifies(String name, String algorithm, PublicKey key) {
    try {
      var verifier = Signature.getInstance(algorithm);
      verifier.initVerify(key);
      verifier.update(signedPart.getBytes(UTF_8));
      return header.path("alg").asText().equals(name) && verifier.verify(bytes(signature));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return false;
    }
  }

  private static JsonNode decode(String part) {
    return Json.parse(new String(bytes(part), UTF_8));
  }

  private static byte[] bytes(String part) {
    return Base64.getUrlDecoder().decode(part);
  }
}
