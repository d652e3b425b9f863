package dev.belfry.gateway.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Makes the {@code webhook-signature} header: one HMAC-SHA256 signature for each secret. */
final class Signer {
  private static final String ALGORITHM = "HmacSHA256";
  private static final String PREFIX = "whsec_";
  private static final int SHORTEST_KEY = 24;

  private final List<SecretKeySpec> keys;

  /** Throws a {@link BadSetting} under {@code setting} unless there is a usable secret. */
  Signer(String setting, List<Secret> secrets) {
    if (secrets.isEmpty()) {
      throw new BadSetting(
          setting, "is required; make one with: echo whsec_$(openssl rand -base64 32)");
    }
    this.keys = secrets.stream().map(secret -> key(setting, secret.value())).toList();
  }

  String sign(String id, long epochSeconds, String body) {
    byte[] signed = (id + "." + epochSeconds + "." + body).getBytes(UTF_8);
    StringJoiner header = new StringJoiner(" ");
    for (SecretKeySpec key : keys) {
      try {
        Mac mac = Mac.getInstance(ALGORITHM);
        mac.init(key);
        header.add("v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed)));
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("Every JDK has " + ALGORITHM, e);
      }
    }
    return header.toString();
  }

  private static SecretKeySpec key(String setting, String secret) {
    byte[] key;
    try {
      key =
          Base64.getDecoder()
              .decode(secret.startsWith(PREFIX) ? secret.substring(PREFIX.length()) : secret);
    } catch (IllegalArgumentException notBase64) {
      key = new byte[0];
    }
    if (key.length < SHORTEST_KEY) {
      throw new BadSetting(
          setting, "must be whsec_ and then at least " + SHORTEST_KEY + " random bytes in base64");
    }
    return new SecretKeySpec(key, ALGORITHM);
  }
}
