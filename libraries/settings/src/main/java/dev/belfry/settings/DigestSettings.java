package dev.belfry.settings;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the events that follow a first one into one notification.
 *
 * @param window how long it gathers, from the first event
 * @param perThread whether each thread has a window of its own
 * @param title absent to keep the latest event's
 * @param unknownSender stands for a sender who has no name
 * @param locales the text in other languages, by BCP 47 tag
 */
public record DigestSettings(
    @AtLeast(1000) Duration window,
    @Default("false") boolean perThread,
    @Nullable String title,
    String body,
    @Default("Someone") String unknownSender,
    Map<String, Translation> locales) {

  /** A name in double braces. */
  public static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*([^{}]*?)\\s*}}");

  private static final List<String> NAMES = List.of("count", "others", "sender", "group");
  private static final Duration LONGEST_WINDOW = Duration.ofDays(7);

  /** What is absent is taken from the digest's own text. */
  public record Translation(@Nullable String title, String body, @Nullable String unknownSender) {
    public Translation {
      checkPlaceholders("title", title);
      checkPlaceholders("body", body);
    }
  }

  public DigestSettings {
    if (window.compareTo(LONGEST_WINDOW) > 0) {
      throw new BadSetting("window", "must be at most " + LONGEST_WINDOW.toDays() + "d");
    }
    checkPlaceholders("title", title);
    checkPlaceholders("body", body);
  }

  private static void checkPlaceholders(String setting, @Nullable String text) {
    Matcher placeholder = PLACEHOLDER.matcher(requireNonNullElse(text, ""));
    while (placeholder.find()) {
      if (!NAMES.contains(placeholder.group(1))) {
        throw new BadSetting(
            setting,
            "has " + placeholder.group() + ", but a digest knows only " + String.join(", ", NAMES));
      }
    }
  }
}
