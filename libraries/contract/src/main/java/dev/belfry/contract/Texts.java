package dev.belfry.contract;

import java.util.stream.IntStream;

/** Rules for the strings that users supply. */
public final class Texts {
  /** The longest notification id or category. */
  public static final int MAX_ID = 200;

  /** The longest user id, thread, topic or other name. */
  public static final int MAX_NAME = 512;

  private static final int REPLACEMENT = 0xFFFD;

  private Texts() {}

  /** Checks a name that is stored and compared, such as a user id. It is never altered. */
  public static String name(String field, String value) {
    return name(field, value, MAX_NAME);
  }

  public static String name(String field, String value, int maxCharacters) {
    if (value.isBlank()) {
      throw new InvalidInput(field, "must not be empty");
    }
    int characters = 0;
    for (int at = 0; at < value.length(); characters++) {
      int character = value.codePointAt(at);
      if (Character.isISOControl(character) || isHalf(character)) {
        throw new InvalidInput(field, "must not hold control characters or broken Unicode");
      }
      at += Character.charCount(character);
    }
    if (characters > maxCharacters) {
      throw new InvalidInput(field, "must be at most " + maxCharacters + " characters long");
    }
    return value;
  }

  /**
   * Replaces halves of surrogate pairs, which UTF-8 cannot carry. They appear when a backend cuts
   * text in the middle of an emoji, which is no reason to lose the notification.
   */
  public static String wellFormed(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Character.isSurrogate(text.charAt(at))) {
        return collect(text.codePoints().map(each -> isHalf(each) ? REPLACEMENT : each));
      }
    }
    return text;
  }

  /** One bounded line that is safe in a log or a text column, from text of any origin. */
  public static String printable(String text, int maxCharacters) {
    return collect(
        text.codePoints()
            .limit(maxCharacters)
            .map(each -> Character.isISOControl(each) ? ' ' : isHalf(each) ? REPLACEMENT : each));
  }

  private static boolean isHalf(int character) {
    return character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE;
  }

  private static String collect(IntStream characters) {
    return characters
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }
}
