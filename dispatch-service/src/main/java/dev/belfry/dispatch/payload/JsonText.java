package dev.belfry.dispatch.payload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Utf8;
import dev.belfry.contract.Json;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JSON as the text that a provider is sent. */
public final class JsonText {
  private JsonText() {}

  public static String of(JsonNode node) {
    try {
      return Json.mapper().writeValueAsString(node);
    } catch (JsonProcessingException e) {
      throw new Unsendable(Unsendable.INVALID, "The payload cannot be written as JSON");
    }
  }

  /** A string as it is, and any other value as JSON. */
  public static String flat(JsonNode value) {
    return value.isTextual() ? value.textValue() : of(value);
  }

  public static ObjectNode parse(String object) {
    try {
      return Json.read(object.getBytes(UTF_8), ObjectNode.class);
    } catch (IllegalArgumentException e) {
      throw new Unsendable(Unsendable.INVALID, "The payload cannot be read as JSON");
    }
  }

  /** The first text that one of these JSON pointers finds. */
  public static @Nullable String first(JsonNode node, String... pointers) {
    return Stream.of(pointers)
        .map(pointer -> node.at(pointer).textValue())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The length in UTF-8. */
  public static int bytes(String text) {
    return Utf8.encodedLength(text);
  }

  /** Sets an array of texts, unless there are none. */
  public static void put(ObjectNode object, String name, @Nullable List<String> texts, Cut cut) {
    if (texts != null && !texts.isEmpty()) {
      ArrayNode array = object.putArray(name);
      texts.forEach(text -> array.add(cut.apply(text)));
    }
  }

  /** Sets a field, unless there is no value for it. */
  public static void put(ObjectNode object, String name, @Nullable String value) {
    if (value != null) {
      object.put(name, value);
    }
  }

  /** Applies a JSON merge patch (RFC 7396). The target's children are copied, never changed. */
  public static void merge(ObjectNode target, @Nullable ObjectNode patch) {
    if (patch == null) {
      return;
    }
    for (Map.Entry<String, JsonNode> change : patch.properties()) {
      String name = change.getKey();
      if (change.getValue().isNull()) {
        target.remove(name);
      } else if (change.getValue() instanceof ObjectNode changes) {
        merge(own(target, name), changes);
      } else {
        target.set(name, change.getValue());
      }
    }
  }

  /** Puts a copy of the object at {@code name} in its place, since it may be the request's own. */
  static ObjectNode own(ObjectNode parent, String name) {
    ObjectNode copy = Json.object();
    if (parent.get(name) instanceof ObjectNode original) {
      copy.setAll(original);
    }
    parent.set(name, copy);
    return copy;
  }
}
