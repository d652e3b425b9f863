package dev.belfry.gateway.templates;

import dev.belfry.contract.InvalidInput;

/** What filling one request may cost. Nested sections multiply, with or without output. */
final class Budget {
  static final int MOST_CHARACTERS = 256 << 10;
  private static final int MOST_STEPS = 100_000;

  private int characters;
  private int steps;

  void write(int more) {
    characters += more;
    if (characters > MOST_CHARACTERS) {
      throw new InvalidInput(
          "variables",
          "make the template's variants longer than " + MOST_CHARACTERS + " characters in all");
    }
  }

  void step(int more) {
    steps += more;
    if (steps > MOST_STEPS) {
      throw new InvalidInput("variables", "make the template repeat its sections too often");
    }
  }

  int characters() {
    return characters;
  }
}
