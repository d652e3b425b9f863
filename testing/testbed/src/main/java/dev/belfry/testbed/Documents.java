package dev.belfry.testbed;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;

/** JSON as a test likes to write it: single quotes do for double ones. */
public final class Documents {
  private static final ObjectReader LENIENT =
      Json.mapper().reader().with(JsonReadFeature.ALLOW_SINGLE_QUOTES);

  private Documents() {}

  public static ObjectNode json(String text) {
    return (ObjectNode) tree(text);
  }

  /** A fresh tree, from JSON text or from anything that Jackson can write. */
  public static JsonNode tree(Object body) {
    try {
      return body instanceof String text ? LENIENT.readTree(text) : Json.mapper().valueToTree(body);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("Not JSON; give broken JSON as bytes: " + body, e);
    }
  }

  /** Bytes are left as they are. */
  public static byte[] bytes(Object body) {
    return body instanceof byte[] raw ? raw : Json.write(tree(body));
  }
}
