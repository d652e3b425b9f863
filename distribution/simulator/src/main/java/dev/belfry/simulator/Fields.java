package dev.belfry.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A JSON object sent to the control API. Whatever is wrong with it is refused by the field's name.
 */
final class Fields {
  private final JsonNode object;

  Fields(JsonNode object, String... known) {
    if (!object.isObject()) {
      throw new IllegalArgumentException(
          "Expected a JSON object in UTF-8, with the fields " + String.join(", ", known));
    }
    object.fieldNames().forEachRemaining(name -> oneOf("field", name, List.of(known)));
    this.object = object;
  }

  boolean has(String name) {
    return object.hasNonNull(name);
  }

  String text(String name) {
    return value(name, "a string", JsonNode::isTextual).asText();
  }

  int whole(String name) {
    return value(
            name,
            "a whole number from 0 to 2147483647",
            value -> value.isInt() && value.asInt() >= 0)
        .asInt();
  }

  int whole(String name, int otherwise) {
    return has(name) ? whole(name) : otherwise;
  }

  double number(String name) {
    return value(name, "a number", JsonNode::isNumber).asDouble();
  }

  boolean flag(String name) {
    return has(name) && value(name, "true or false", JsonNode::isBoolean).asBoolean();
  }

  JsonNode value(String name, String expected, Predicate<JsonNode> test) {
    if (!test.test(object.path(name))) {
      throw new IllegalArgumentException(name + " must be " + expected);
    }
    return object.path(name);
  }

  <T> T choice(String name, Map<String, T> choices) {
    return requireNonNull(
        choices.get(oneOf(name, text(name).toLowerCase(Locale.ROOT), choices.keySet())));
  }

  /** Reads a constant such as {@code GO_AWAY} from {@code go-away}. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    Map<String, E> choices = new HashMap<>();
    EnumSet.allOf(type)
        .forEach(
            constant ->
                choices.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant));
    return choice(name, choices);
  }

  private static String oneOf(String what, String given, Collection<String> known) {
    if (!known.contains(given)) {
      throw new IllegalArgumentException(
          "Unknown %s '%s'. Expected one of %s"
              .formatted(what, given, known.stream().sorted().toList()));
    }
    return given;
  }
}
