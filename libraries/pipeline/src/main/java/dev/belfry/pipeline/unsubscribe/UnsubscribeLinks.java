package dev.belfry.pipeline.unsubscribe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Makes and checks unsubscribe links. A link carries its own meaning and a signature, so nothing is
 * stored for it and it never expires. Thread-safe.
 */
public final class UnsubscribeLinks {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int SIGNATURE_BYTES = 16;

  /** Keeps these signatures apart from any other use of the same secret. */
  private static final byte[] PURPOSE = "unsubscribe\0".getBytes(UTF_8);

  private final List<Secret> secrets;
  private final String prefix;

  public UnsubscribeLinks(List<Secret> secrets, String publicBase) {
    this.secrets = List.copyOf(secrets);
    this.prefix = publicBase + "/unsubscribe/";
  }

  public static UnsubscribeLinks of(Settings settings) {
    return new UnsubscribeLinks(settings.preferences().unsubscribeSecret(), settings.publicBase());
  }

  /**
   * The link for one email. There is none without a secret, for an address that belongs to no user,
   * or in a mandatory category, where it would promise what it cannot do.
   */
  public Optional<String> url(Delivery delivery, AppSettings app) {
    String user = delivery.user();
    String category = delivery.message().content().category();
    return user == null || CategorySettings.of(app, category).mandatory()
        ? Optional.empty()
        : url(new Subscription(delivery.app(), user, category));
  }

  public Optional<String> url(Subscription subscription) {
    if (secrets.isEmpty()) {
      return Optional.empty();
    }
    byte[] claim =
        String.join(
                "\0",
                subscription.app(),
                subscription.user(),
                requireNonNullElse(subscription.category(), ""))
            .getBytes(UTF_8);
    byte[] token = Arrays.copyOf(sign(secrets.get(0), claim), SIGNATURE_BYTES + claim.length);
    System.arraycopy(claim, 0, token, SIGNATURE_BYTES, claim.length);
    return Optional.of(prefix + Base64.getUrlEncoder().withoutPadding().encodeToString(token));
  }

  /** Reads the last segment of a link. Empty unless one of the secrets signed it. */
  public Optional<Subscription> verify(String token) {
    byte[] bytes;
    try {
      bytes = Base64.getUrlDecoder().decode(token);
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
    if (bytes.length <= SIGNATURE_BYTES) {
      return Optional.empty();
    }
    byte[] signature = Arrays.copyOf(bytes, SIGNATURE_BYTES);
    byte[] claim = Arrays.copyOfRange(bytes, SIGNATURE_BYTES, bytes.length);
    if (secrets.stream()
        .noneMatch(secret -> MessageDigest.isEqual(signature, sign(secret, claim)))) {
      return Optional.empty();
    }
    String[] parts = new String(claim, UTF_8).split("\0", -1);
    return Optional.of(new Subscription(parts[0], parts[1], parts[2].isEmpty() ? null : parts[2]));
  }

  private static byte[] sign(Secret secret, byte[] claim) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(secret.value().getBytes(UTF_8), ALGORITHM));
      mac.update(PURPOSE);
      return Arrays.copyOf(mac.doFinal(claim), SIGNATURE_BYTES);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has " + ALGORITHM, e);
    }
  }
}
