package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Readers of single JSON values, each taking the value's path so that a refusal can name it. */
public final class Values {
  private static final int MAX_URL = 4096;
  private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

  private Values() {}

  /** Text for people to read. */
  public static String text(String path, JsonNode value) {
    if (!value.isTextual()) {
      throw new InvalidInput(path, "must be a string");
    }
    return Texts.wellFormed(value.textValue());
  }

  /** A user id or another name: a string or a whole number. */
  public static String name(String path, JsonNode value) {
    return name(path, value, Texts.MAX_NAME);
  }

  public static String name(String path, JsonNode value, int maxCharacters) {
    if (!value.isTextual() && !value.isIntegralNumber()) {
      throw new InvalidInput(path, "must be a string or a whole number");
    }
    return Texts.name(path, value.asText(), maxCharacters);
  }

  public static Boolean flag(String path, JsonNode value) {
    if (!value.isBoolean()) {
      throw new InvalidInput(path, "must be true or false");
    }
    return value.booleanValue();
  }

  public static BiFunction<String, JsonNode, Integer> wholeNumber(int least, int most) {
    return (path, value) -> {
      double number = value.doubleValue();
      if (!value.isNumber() || number != Math.rint(number) || number < least || number > most) {
        throw new InvalidInput(path, "must be a whole number from " + least + " to " + most);
      }
      return (int) number;
    };
  }

  public static BiFunction<String, JsonNode, Double> number(double least, double most) {
    return (path, value) -> {
      if (!value.isNumber() || value.doubleValue() < least || value.doubleValue() > most) {
        throw new InvalidInput(path, "must be a number from " + least + " to " + most);
      }
      return value.doubleValue();
    };
  }

  public static <E extends Enum<E>> BiFunction<String, JsonNode, E> oneOf(Class<E> type) {
    return (path, value) -> WireName.parse(type, path, value.asText());
  }

  public static <T> BiFunction<String, JsonNode, List<T>> list(
      int least, int most, BiFunction<String, JsonNode, T> element) {
    return (path, value) -> {
      if (!value.isArray()) {
        throw new InvalidInput(path, "must be an array");
      }
      if (value.size() < least || value.size() > most) {
        throw new InvalidInput(path, "must have from " + least + " to " + most + " items");
      }
      List<T> items = new ArrayList<>(value.size());
      for (JsonNode item : value) {
        items.add(element.apply(path + "[" + items.size() + "]", item));
      }
      return List.copyOf(items);
    };
  }

  public static ObjectNode object(String path, JsonNode value) {
    if (!(value instanceof ObjectNode object)) {
      throw new InvalidInput(path, "must be a JSON object");
    }
    return object;
  }

  /** An object of the user's own shape, with its strings made fit for UTF-8. */
  public static ObjectNode freeForm(String path, JsonNode value) {
    return FreeForm.copy(path, object(path, value));
  }

  /** A string, a number or a boolean, as the text by which it is compared. */
  public static String scalar(String path, JsonNode value) {
    Numbers.check(path, value);
    if (value.isContainerNode() || value.isNull()) {
      throw new InvalidInput(path, "must be a string, a number, true or false");
    }
    return value.asText();
  }

  /** An http or https address. It is kept as written. */
  public static String webUrl(String path, JsonNode value) {
    String url = Texts.name(path, text(path, value).strip(), MAX_URL);
    if (!url.regionMatches(true, 0, "https://", 0, 8)
        && !url.regionMatches(true, 0, "http://", 0, 7)) {
      throw new InvalidInput(path, "must be an http or https URL");
    }
    return url;
  }

  public static Instant instant(String path, JsonNode value) {
    return instant(path, value.asText());
  }

  public static Instant instant(String path, String text) {
    try {
      Instant instant =
          OffsetDateTime.parse(withColonInOffset(text.strip().replace(' ', 'T'))).toInstant();
      if (instant.isBefore(Instant.EPOCH) || instant.isAfter(END_OF_TIME)) {
        throw new InvalidInput(path, "must be between the years 1970 and 9998");
      }
      return instant.truncatedTo(ChronoUnit.MILLIS);
    } catch (DateTimeParseException e) {
      throw new InvalidInput(path, "must be an RFC 3339 time, such as 2030-01-31T09:00:00Z");
    }
  }

  public static ZoneId zone(String path, JsonNode value) {
    String name = text(path, value).strip();
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(name::equalsIgnoreCase)
          .findFirst()
          .map(ZoneId::of)
          .orElseThrow(
              () -> new InvalidInput(path, "must be an IANA time zone, such as Europe/Berlin"));
    }
  }

  /** The usual date formats of Android, iOS and strftime write an offset as +0100. */
  private static String withColonInOffset(String time) {
    int sign = time.length() - 5;
    boolean bare = sign > 0 && "+-".indexOf(time.charAt(sign)) >= 0 && time.indexOf(':', sign) < 0;
    return bare ? time.substring(0, sign + 3) + ":" + time.substring(sign + 3) : time;
  }
}
