package dev.belfry.gateway.templates;

import dev.belfry.contract.InvalidInput;

/** What filling one request may cost. Nested sections multiply, with or without output. */
final class Budget {
  static final int MOST_CHARACTERS = 256 << 10;
  private static final int MOST_STEPS = 100_000;

  /** Work that costs a small part of a step each, and that a template can have without output. */
  private static final int MOST_SCANNED = 2_000_000;

  private int characters;
  private int steps;
  private int scanned;

  void write(int more) {
    characters += more;
    if (characters > MOST_CHARACTERS) {
      throw new InvalidInput(
          "variables",
          "make the template's variants longer than " + MOST_CHARACTERS + " characters in all");
    }
  }

  /** Counts a look-up, a repeat or a printed variable. */
  void step() {
    if (++steps > MOST_STEPS) {
      throw new InvalidInput("variables", "make the template repeat its sections too often");
    }
  }

  /** Counts the characters of names and values that are read, and the tags that are passed over. */
  void scan(int more) {
    scanned += more;
    if (scanned > MOST_SCANNED) {
      throw new InvalidInput(
          "variables",
          "make the template repeat its comments, long names or long values too often");
    }
  }

  int characters() {
    return characters;
  }
}
