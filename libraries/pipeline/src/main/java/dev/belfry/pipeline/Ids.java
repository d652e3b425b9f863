package dev.belfry.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.UUID;

/** Ids derived from what they name, so that doing the same work again yields the same id. */
public final class Ids {
  private static final ThreadLocal<MessageDigest> MD5 = ThreadLocal.withInitial(Ids::md5);

  private Ids() {}

  /** No part may hold a NUL, which {@link Texts#name} ensures for users' names. */
  public static UUID of(String... parts) {
    // What UUID.nameUUIDFromBytes gives, without its search for the digest on every call.
    ByteBuffer hash = ByteBuffer.wrap(MD5.get().digest(String.join("\0", parts).getBytes(UTF_8)));
    return new UUID(
        (hash.getLong() & ~0xF000L) | 0x3000L, (hash.getLong() << 2 >>> 2) | Long.MIN_VALUE);
  }

  private static MessageDigest md5() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
