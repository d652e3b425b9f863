package dev.belfry.dispatch.webpush;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.contract.Json;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import dev.belfry.settings.WebPushSettings;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;

/** RFC 8292: proves to a push service that a push comes from the app that was subscribed to. */
final class Vapid {
  private static final String ES256 = "SHA256withECDSAinP1363Format";
  private static final String HEADER =
      base64("{\"typ\":\"JWT\",\"alg\":\"ES256\"}".getBytes(UTF_8));

  /** Services allow 24 hours, which would leave no room for clocks that differ. */
  private static final Duration LIFE = Duration.ofHours(12);

  private static final Duration USE = Duration.ofHours(6);

  private record Signed(String authorization, Instant at) {}

  private final String subject;
  private final String publicKey;
  private final PrivateKey privateKey;

  /** By origin. Apple wants no more than one new token an hour. */
  private final Cache<String, Signed> signed = Caffeine.newBuilder().maximumSize(1000).build();

  /** Throws {@link BadSetting}, naming a key under {@code section}, unless they are a pair. */
  Vapid(String section, WebPushSettings settings) {
    Secret secret = settings.privateKey();
    if (secret == null) {
      throw new BadSetting(section + "private-key", "is required");
    }
    PublicKey verifier;
    try {
      verifier = P256.publicKey(decode(settings.publicKey()));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadSetting(section + "public-key", "must be a 65-byte P-256 point in base64url");
    }
    try {
      this.privateKey = P256.privateKey(decode(secret.value()));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadSetting(section + "private-key", "must be a 32-byte P-256 key in base64url");
    }
    if (!isPair(verifier, privateKey)) {
      throw new BadSetting(section + "private-key", "does not belong to the public-key");
    }
    this.subject = settings.subject();
    this.publicKey = base64(P256.point(verifier));
  }

  /** The {@code Authorization} header for an endpoint. */
  String authorization(WebAddress endpoint, Instant now) throws GeneralSecurityException {
    String origin =
        "https://" + endpoint.host() + (endpoint.port() == 443 ? "" : ":" + endpoint.port());
    Signed token = signed.getIfPresent(origin);
    if (token == null || now.isAfter(token.at().plus(USE))) {
      ObjectNode claims =
          Json.object()
              .put("aud", origin)
              .put("exp", now.plus(LIFE).getEpochSecond())
              .put("sub", subject);
      String content = HEADER + "." + base64(Json.write(claims));
      String jwt = content + "." + base64(sign(privateKey, content.getBytes(UTF_8)));
      token = new Signed("vapid t=" + jwt + ", k=" + publicKey, now);
      signed.put(origin, token);
    }
    return token.authorization();
  }

  private static boolean isPair(PublicKey publicKey, PrivateKey privateKey) {
    try {
      byte[] sample = HEADER.getBytes(UTF_8);
      Signature check = Signature.getInstance(ES256);
      check.initVerify(publicKey);
      check.update(sample);
      return check.verify(sign(privateKey, sample));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static byte[] sign(PrivateKey key, byte[] content) throws GeneralSecurityException {
    Signature signature = Signature.getInstance(ES256);
    signature.initSign(key);
    signature.update(content);
    return signature.sign();
  }

  private static byte[] decode(String key) {
    return Base64.getUrlDecoder().decode(key.strip().replace('+', '-').replace('/', '_'));
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
