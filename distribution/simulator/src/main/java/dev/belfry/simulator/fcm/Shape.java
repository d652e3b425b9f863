package dev.belfry.simulator.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.standin.Refusal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The form that a value must have in Google's JSON mapping of protocol buffers. */
interface Shape {
  Shape TEXT = matching("a string", JsonNode::isTextual);
  Shape FLAG = matching("true or false", JsonNode::isBoolean);
  Shape NUMBER = matching("a number", JsonNode::isNumber);
  Shape STRUCT = matching("an object", JsonNode::isObject);
  Shape TEXTS =
      matching(
          "a list of strings",
          value -> value.isArray() && value.valueStream().allMatch(JsonNode::isTextual));
  Shape TEXT_MAP =
      (path, value) -> {
        STRUCT.check(path, value);
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
          TEXT.check(path + "[" + entry.getKey() + "]", entry.getValue());
        }
      };

  void check(String path, JsonNode value) throws Refusal;

  static Shape matching(String expected, Predicate<JsonNode> test) {
    return (path, value) -> {
      if (!test.test(value)) {
        throw FcmErrors.badField(path, "Invalid value at '" + path + "': expected " + expected);
      }
    };
  }

  static Shape oneOf(String... names) {
    Set<String> known = Set.of(names);
    return matching(
        "one of " + String.join(", ", names),
        value -> known.contains(value.asText().toUpperCase(Locale.ROOT)));
  }

  /**
   * An object with these fields, given as names (several to a string, apart by spaces) and their
   * shape.
   */
  static Shape object(Map<String, Shape> groups) {
    Map<String, Shape> fields = new HashMap<>();
    groups.forEach(
        (names, shape) -> {
          for (String name : names.split(" ", -1)) {
            fields.put(name, shape);
            fields.put(camelCase(name), shape);
          }
        });
    return (path, value) -> {
      STRUCT.check(path, value);
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        Shape shape = fields.get(field.getKey());
        if (shape == null) {
          throw FcmErrors.badField(
              path,
              "Invalid JSON payload received. Unknown name \""
                  + field.getKey()
                  + "\" at '"
                  + path
                  + "'");
        }
        if (!field.getValue().isNull()) {
          shape.check(
              path.isEmpty() ? field.getKey() : path + "." + field.getKey(), field.getValue());
        }
      }
    };
  }

  private static String camelCase(String name) {
    return Pattern.compile("_(.)")
        .matcher(name)
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }
}
