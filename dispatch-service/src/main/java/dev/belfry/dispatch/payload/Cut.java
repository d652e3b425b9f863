package dev.belfry.dispatch.payload;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Shortens every text that is longer than some length, and ends it with an ellipsis. */
public final class Cut {
  public static final Cut NONE = new Cut(Integer.MAX_VALUE, false);

  private static final String ELLIPSIS = "…";

  /** Java 17's BreakIterator splits emoji sequences and flags; its regular expressions do not. */
  private static final Pattern GRAPHEME = Pattern.compile("\\X");

  private final int longest;
  private final boolean wholeCharacters;

  private Cut(int longest, boolean wholeCharacters) {
    this.longest = longest;
    this.wholeCharacters = wholeCharacters;
  }

  /** To at most {@code longest} UTF-16 units, at the end of what a reader sees as a character. */
  public static Cut to(int longest) {
    return new Cut(longest, true);
  }

  /** Keeps at least what {@link #to} keeps, and is much quicker. For measuring. */
  public static Cut roughlyTo(int longest) {
    return new Cut(longest, false);
  }

  /** An empty text counts as absent. */
  public @Nullable String optional(@Nullable String text) {
    return text == null || text.isEmpty() ? null : apply(text);
  }

  public String apply(String text) {
    if (text.length() <= longest) {
      return text;
    }
    int room = longest - ELLIPSIS.length();
    int end = 0;
    if (wholeCharacters) {
      Matcher character = GRAPHEME.matcher(text).region(0, Math.min(text.length(), room + 2));
      while (character.find() && character.end() <= room) {
        end = character.end();
      }
    } else {
      end = Character.isLowSurrogate(text.charAt(room)) ? room - 1 : room;
    }
    return text.substring(0, end) + ELLIPSIS;
  }
}
