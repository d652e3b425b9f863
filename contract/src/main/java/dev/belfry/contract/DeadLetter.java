package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.Base64;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something that an operator could mend and replay, as published on {@link Topics#DEAD_LETTERS}.
 *
 * @param id the same for every copy of one failure
 * @param topic where a replay publishes the original
 * @param original the original record's value, in {@code encoding}; absent if that was null
 * @param encoding {@code utf-8}, or {@code base64} for bytes that are not plain text
 */
public record DeadLetter(
    UUID id,
    @Nullable String app,
    @Nullable String notificationId,
    @Nullable String user,
    @Nullable String deviceId,
    @Nullable Provider provider,
    String reason,
    String detail,
    Instant at,
    String topic,
    @Nullable String key,
    @Nullable String original,
    String encoding) {

  private static final String TEXT = "utf-8";
  private static final String BASE64 = "base64";
  private static final int LONGEST_DETAIL = 1000;

  /** Keeps {@code value}, a record of {@code topic}, with what is known of its subject. */
  public static DeadLetter of(
      UUID id,
      @Nullable Subject subject,
      String reason,
      String detail,
      Instant at,
      String topic,
      @Nullable String key,
      byte @Nullable [] value) {
    String text = value == null ? null : plainText(value);
    boolean binary = value != null && text == null;
    return new DeadLetter(
        id,
        subject == null ? null : subject.app(),
        subject == null ? null : subject.notificationId(),
        subject == null ? null : subject.user(),
        subject == null ? null : subject.deviceId(),
        subject == null ? null : subject.provider(),
        reason,
        Texts.printable(detail, LONGEST_DETAIL),
        at,
        topic,
        key,
        binary ? Base64.getEncoder().encodeToString(value) : text,
        binary ? BASE64 : TEXT);
  }

  /** The original record's value, byte for byte. */
  public byte @Nullable [] originalBytes() {
    if (original == null) {
      return null;
    }
    return encoding.equals(BASE64)
        ? Base64.getDecoder().decode(original)
        : original.getBytes(UTF_8);
  }

  private static @Nullable String plainText(byte[] value) {
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(value)).toString();
      boolean plain = text.chars().allMatch(c -> c >= ' ' || c == '\n' || c == '\r' || c == '\t');
      return plain ? text : null;
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
