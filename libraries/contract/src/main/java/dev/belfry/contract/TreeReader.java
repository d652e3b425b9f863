package dev.belfry.contract;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.Function;

/**
 * Builds a document's tree. Jackson's own builder gives up the whole document for one odd number.
 *
 * @param json a parser that limits the depth
 * @param outsized makes what stands for a number that Belfry does not carry, from its text
 */
record TreeReader(JsonParser json, Function<String, JsonNode> outsized) {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** A missing node if there is nothing but space. */
  JsonNode document() throws IOException {
    if (json.nextToken() == null) {
      return NODES.missingNode();
    }
    JsonNode document = value();
    if (json.nextToken() != null) {
      throw new JsonParseException(json, "More follows the end of the document");
    }
    return document;
  }

  private JsonNode value() throws IOException {
    return switch (requireNonNull(json.currentToken())) {
      case START_OBJECT -> object();
      case START_ARRAY -> array();
      case VALUE_STRING -> NODES.textNode(json.getText());
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
        JsonNode number = Numbers.read(json);
        yield number != null ? number : outsized.apply(json.getText());
      }
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(json.getBooleanValue());
      case VALUE_NULL -> NODES.nullNode();
      default -> throw new JsonParseException(json, "A value is missing");
    };
  }

  private ObjectNode object() throws IOException {
    ObjectNode object = NODES.objectNode();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      object.set(name, value());
    }
    return object;
  }

  private ArrayNode array() throws IOException {
    ArrayNode array = NODES.arrayNode();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      array.add(value());
    }
    return array;
  }
}
