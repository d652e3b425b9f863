package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.Arrays;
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
 * @param partition with {@code offset}, where the original stood in its topic, if it did
 * @param size the bytes of the whole original; absent in letters of the first release
 * @param replayable false if {@code original} is only the start of a record, or is no record at all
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
    String encoding,
    @Nullable Integer partition,
    @Nullable Long offset,
    @Nullable Integer size,
    @Nullable Boolean replayable) {
  /** A letter's JSON stays within this, so that it fits a topic with Kafka's default limit. */
  public static final int MAX_BYTES = 1_000_000;

  private static final int KEPT_OF_LARGE = 64 << 10;
  private static final int LONGEST_KEY = 2048;

  private static final String TEXT = "utf-8";
  private static final String BASE64 = "base64";
  private static final int LONGEST_DETAIL = 1000;

  public DeadLetter(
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
    this(
        id,
        app,
        notificationId,
        user,
        deviceId,
        provider,
        reason,
        detail,
        at,
        topic,
        key,
        original,
        encoding,
        null,
        null,
        null,
        null);
  }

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
    DeadLetter empty =
        new DeadLetter(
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
            key == null || key.length() <= LONGEST_KEY ? key : Texts.printable(key, LONGEST_KEY),
            null,
            TEXT,
            null,
            null,
            value == null ? 0 : value.length,
            true);
    if (value == null) {
      return empty;
    }
    return value.length > MAX_BYTES
        ? empty.startOf(value, KEPT_OF_LARGE)
        : empty.holding(value, true);
  }

  /** The same, saying where in its topic the original stood. */
  public DeadLetter from(int partition, long offset) {
    return new DeadLetter(
        id,
        app,
        notificationId,
        user,
        deviceId,
        provider,
        reason,
        detail,
        at,
        topic,
        key,
        original,
        encoding,
        partition,
        offset,
        size,
        replayable);
  }

  /** The same, for an original that no topic could take. */
  public DeadLetter notReplayable() {
    return with(original, encoding, false);
  }

  /** The same with at most so many bytes of the original. */
  public DeadLetter cutTo(int bytes) {
    byte[] whole = originalBytes();
    return whole == null || whole.length <= bytes ? this : startOf(whole, bytes);
  }

  /** A letter within {@link #MAX_BYTES}: this one if it is, and whole if that can be done. */
  public DeadLetter fitted() {
    if (original == null || original.length() < MAX_BYTES / 8 || fits()) {
      return this;
    }
    // Text that is full of quotes is shorter in base64.
    DeadLetter encoded =
        with(Base64.getEncoder().encodeToString(originalBytes()), BASE64, canBeReplayed());
    return encoded.fits() ? encoded : cutTo(KEPT_OF_LARGE);
  }

  public boolean canBeReplayed() {
    return replayable == null || replayable;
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

  private boolean fits() {
    return Json.write(this).length <= MAX_BYTES;
  }

  /** It ends between two characters, so that the start of a text is still text. */
  private DeadLetter startOf(byte[] whole, int bytes) {
    int end = bytes;
    while (end > Math.max(0, bytes - 3) && (whole[end] & 0xC0) == 0x80) {
      end--;
    }
    return holding(Arrays.copyOf(whole, end), false);
  }

  private DeadLetter holding(byte[] value, boolean whole) {
    String text = plainText(value);
    return text != null
        ? with(text, TEXT, whole)
        : with(Base64.getEncoder().encodeToString(value), BASE64, whole);
  }

  private DeadLetter with(@Nullable String original, String encoding, boolean replayable) {
    return new DeadLetter(
        id,
        app,
        notificationId,
        user,
        deviceId,
        provider,
        reason,
        detail,
        at,
        topic,
        key,
        original,
        encoding,
        partition,
        offset,
        size,
        replayable);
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
