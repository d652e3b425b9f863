package dev.belfry.preference.quiethours;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Values;
import java.time.DayOfWeek;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a window as people write it: {@code 7:00}, {@code 22:00:00}, {@code 10pm}, {@code Monday}.
 */
public final class WindowReader {
  private static final Set<String> FIELDS = Set.of("from", "to", "days", "action");

  /**
   * Phones put a narrow no-break space before AM and PM, which {@code \h} covers. The runs are
   * possessive, or a long one would be tried at every split.
   */
  private static final Pattern TIME =
      Pattern.compile(
          "\\h*+(\\d{1,2})(?::([0-5]\\d)(?::([0-5]\\d)(?:\\.0++)?)?)?\\h*+(?:([ap])\\.?m\\.?)?\\h*+",
          Pattern.CASE_INSENSITIVE);

  private WindowReader() {}

  public static Window read(String path, JsonNode value) {
    Fields fields = Fields.of(value, path, FIELDS);
    TimeOfDay from = fields.required("from", WindowReader::time);
    TimeOfDay to = fields.required("to", WindowReader::time);
    if (from.equals(TimeOfDay.END_OF_DAY)) {
      throw new InvalidInput(fields.path("from"), "must be before 24:00; a day starts at 00:00");
    }
    if (from.equals(to)) {
      throw new InvalidInput(
          fields.path("to"),
          "must differ from from, or the window is empty; a whole day is 00:00 to 24:00");
    }
    List<Day> days = fields.optional("days", Values.list(1, 14, WindowReader::day));
    return new Window(
        from,
        to,
        days == null ? null : List.copyOf(EnumSet.copyOf(days)),
        requireNonNullElse(
            fields.optional("action", Values.oneOf(Window.Action.class)), Window.Action.HOLD));
  }

  private static TimeOfDay time(String path, JsonNode value) {
    Matcher time = TIME.matcher(value.isTextual() ? value.textValue().strip() : "");
    // A bare 7 could be the morning or the evening.
    if (!time.matches() || (time.group(2) == null && time.group(4) == null)) {
      throw notATime(path);
    }
    int hour = number(time, 1);
    String half = time.group(4);
    if (half != null) {
      if (hour < 1 || hour > 12) {
        throw notATime(path);
      }
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    int seconds = hour * 3600 + number(time, 2) * 60 + number(time, 3);
    if (seconds > TimeOfDay.END_OF_DAY.seconds()) {
      throw notATime(path);
    }
    return new TimeOfDay(seconds);
  }

  private static int number(Matcher time, int group) {
    return Integer.parseInt(requireNonNullElse(time.group(group), "0"));
  }

  private static InvalidInput notATime(String path) {
    return new InvalidInput(path, "must be a time of day from 00:00 to 24:00, such as 22:30");
  }

  /** Numbers are refused, since calendars disagree on which day is the first. */
  private static Day day(String path, JsonNode value) {
    String name = value.asText().strip().toUpperCase(Locale.ROOT);
    for (DayOfWeek day : DayOfWeek.values()) {
      if (name.length() >= 2 && day.name().startsWith(name)) {
        return Day.of(day);
      }
    }
    throw new InvalidInput(path, "must be a day of the week, such as mon or Monday");
  }
}
