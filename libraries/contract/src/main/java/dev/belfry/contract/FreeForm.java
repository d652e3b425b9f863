package dev.belfry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Map;

/**
 * Copies a value of the user's own shape into one that every later stage can carry. A path is put
 * together only for a refusal: one long name above a long list would otherwise cost their product.
 */
final class FreeForm {
  private static final int LONGEST_NAME_BYTES = StreamReadConstraints.DEFAULT_MAX_NAME_LEN;

  private FreeForm() {}

  static ObjectNode copy(String path, ObjectNode object) {
    try {
      return object(object);
    } catch (InvalidInput e) {
      throw path.isEmpty() ? e : e.under(path);
    }
  }

  private static JsonNode value(JsonNode value) {
    if (value instanceof ObjectNode object) {
      return object(object);
    }
    if (value instanceof ArrayNode array) {
      return array(array);
    }
    Numbers.check("", value);
    return value.isTextual() ? TextNode.valueOf(Texts.wellFormed(value.textValue())) : value;
  }

  private static ObjectNode object(ObjectNode object) {
    ObjectNode copy = object.objectNode();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String name = Texts.wellFormed(field.getKey());
      if (name.length() > LONGEST_NAME_BYTES / 3
          && name.getBytes(UTF_8).length > LONGEST_NAME_BYTES) {
        throw new InvalidInput("", "holds a name of more than " + LONGEST_NAME_BYTES + " bytes");
      }
      try {
        if (copy.replace(name, value(field.getValue())) != null) {
          throw new InvalidInput("", "is given twice, in names that differ only in broken Unicode");
        }
      } catch (InvalidInput e) {
        throw e.under(name);
      }
    }
    return copy;
  }

  private static ArrayNode array(ArrayNode array) {
    ArrayNode copy = array.arrayNode(array.size());
    try {
      array.forEach(item -> copy.add(value(item)));
    } catch (InvalidInput e) {
      throw e.under("[" + copy.size() + "]");
    }
    return copy;
  }
}
