package dev.belfry.contract;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads one JSON object of a user's input, field by field. A null counts as absent. Every refusal
 * is an {@link InvalidInput} with the field's whole path.
 */
public final class Fields {
  private final JsonNode object;
  private final String path;

  private Fields(JsonNode object, String path) {
    this.object = object;
    this.path = path;
  }

  /** Opens the object at {@code path}, and refuses any field that is not among {@code known}. */
  public static Fields of(JsonNode node, String path, Set<String> known) {
    Fields fields = new Fields(Values.object(path, node), path);
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      String name = field.getKey();
      if (!known.contains(name)) {
        throw new InvalidInput(fields.path(name), "is not a known field" + hint(name, known));
      }
    }
    return fields;
  }

  public String path(String name) {
    return path.isEmpty() ? name : path + "." + name;
  }

  public boolean has(String name) {
    return object.hasNonNull(name);
  }

  /** Reads a field with a function of its path and value, such as {@link Values#text}. */
  public <T> @Nullable T optional(String name, BiFunction<String, JsonNode, T> reader) {
    JsonNode value = object.get(name);
    return value == null || value.isNull() ? null : reader.apply(path(name), value);
  }

  public <T> T required(String name, BiFunction<String, JsonNode, T> reader) {
    T value = optional(name, reader);
    if (value == null) {
      throw new InvalidInput(path(name), "is required");
    }
    return value;
  }

  private static String hint(String name, Set<String> known) {
    String bare = name.replace("_", "").replace("-", "").strip();
    return known.stream()
        .filter(bare::equalsIgnoreCase)
        .findFirst()
        .map(match -> "; did you mean " + match + "?")
        .orElse("");
  }
}
