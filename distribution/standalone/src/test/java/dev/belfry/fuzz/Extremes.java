package dev.belfry.fuzz;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** JSON values at and beyond the limits, as text, since many of them fit no tree. */
public record Extremes(Random random) {
  private static final List<String> CHARACTERS =
      List.of(
          "a",
          " ",
          "é",
          "語",
          "😀",
          "🇧🇷",
          "e\u0301",
          "👩‍👩‍👧‍👦",
          "\u00a0",
          "\u2028",
          "\ufeff",
          "<",
          "&",
          "'",
          ".",
          "%s",
          "$1",
          "{{",
          "}}",
          "\\\"",
          "\\\\",
          "\\n",
          "\\r",
          "\\u0000",
          "\\u001f",
          "\\ud83d",
          "\\ude00",
          "\\ud83d\\ude00",
          "\\uffff");
  private static final List<String> EXPONENTS =
      List.of(
          "0", "1", "7", "308", "400", "9999", "10000", "999999999", "2147483647", "2147483648");

  /** Those that mean something to a provider or to Belfry. */
  private static final List<String> NAMES =
      List.of(
          "",
          "a",
          "aps",
          "alert",
          "data",
          "body",
          "android",
          "apns",
          "payload",
          "headers",
          "notification",
          "mutable-content",
          "content-available",
          "from",
          "to",
          "link",
          "message");

  public <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Mostly small, often around a limit, and now and then huge. */
  public int size() {
    int kind = random.nextInt(40);
    if (kind == 0) {
      return oneOf(List.of(16_000, 50_000, 60_000));
    }
    return kind < 10
        ? oneOf(List.of(64, 200, 512, 1000, 4096)) - 2 + random.nextInt(5)
        : random.nextInt(6);
  }

  public String value() {
    return switch (random.nextInt(10)) {
      case 0, 1, 2 -> number();
      case 3, 4, 5 -> text();
      case 6 -> oneOf(List.of("null", "true", "false", "[]", "{}"));
      case 7 -> list();
      default -> object();
    };
  }

  /** Another value of the same type, which gets further than most values would. */
  public String like(JsonNode value) {
    return value.isTextual() ? text() : value.isNumber() ? number() : value();
  }

  public String number() {
    String whole = random.nextInt(5) == 0 ? "0" : (1 + random.nextInt(9)) + digits();
    String fraction = random.nextBoolean() ? "" : "." + random.nextInt(2) + digits();
    String exponent =
        random.nextBoolean() ? "" : oneOf(List.of("e", "E+", "e-")) + oneOf(EXPONENTS);
    return oneOf(List.of("", "-")) + whole + fraction + exponent;
  }

  public String text() {
    String run = oneOf(CHARACTERS) + (random.nextBoolean() ? "" : oneOf(CHARACTERS));
    return '"' + oneOf(List.of("", "x")) + run.repeat(size()) + '"';
  }

  public String name() {
    return random.nextInt(4) == 0 ? text() : '"' + oneOf(NAMES) + '"';
  }

  private String digits() {
    int length = oneOf(List.of(0, 0, 0, 1, 2, 9, 18, 19, 499, 992, 995, 997, 998, 999, 1000));
    StringBuilder digits = new StringBuilder();
    boolean zeros = random.nextInt(4) == 0;
    while (digits.length() < length) {
      digits.append(zeros ? 0 : random.nextInt(10));
    }
    return digits.toString();
  }

  private String list() {
    String item = oneOf(List.of("0", "1e1", "\"\"", "{}", "[]", "null"));
    return "[" + (item + ",").repeat(size()) + value() + "]";
  }

  private String object() {
    StringJoiner fields = new StringJoiner(",", "{", "}");
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      fields.add(name() + ":" + value());
    }
    int depth = random.nextInt(5) == 0 ? 26 + random.nextInt(7) : 0;
    return "{\"a\":".repeat(depth) + fields + "}".repeat(depth);
  }
}
