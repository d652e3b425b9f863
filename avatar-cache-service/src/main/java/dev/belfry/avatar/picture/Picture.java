package dev.belfry.avatar.picture;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;

/** A picture as phones get it. Nobody changes its bytes. */
public final class Picture {
  private static final int TAG_BYTES = 12;

  private final byte[] bytes;

  public Picture(byte[] bytes) {
    this.bytes = bytes;
  }

  public byte[] bytes() {
    return bytes;
  }

  public String mediaType() {
    return "image/" + ImageFormat.of(bytes).readerName();
  }

  /** A strong ETag, with its quotes. It is the same on every replica and after a new fetch. */
  public String entityTag() {
    try {
      byte[] hash = Arrays.copyOf(MessageDigest.getInstance("SHA-256").digest(bytes), TAG_BYTES);
      return '"' + Base64.getUrlEncoder().encodeToString(hash) + '"';
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
