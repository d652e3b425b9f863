package dev.belfry.system.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Validates against the JSON Schemas inside an OpenAPI or AsyncAPI document. */
final class Schemas {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_2020_12,
          registry ->
              registry.schemaRegistryConfig(
                  SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

  private final JsonNode document;
  private final Map<JsonNode, Schema> compiled = new ConcurrentHashMap<>();

  Schemas(JsonNode document) {
    this.document = document;
  }

  /** What is wrong with a schema itself. The meta-schema comes from the validator's jar. */
  static List<String> flaws(JsonNode schema) {
    return messages(
        REGISTRY.getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_2020_12.getDialectId())),
        schema);
  }

  /** What a node refers to, or else the node. */
  JsonNode resolve(JsonNode node) {
    return node.has("$ref")
        ? resolve(document.requiredAt(node.path("$ref").asText().substring(1)))
        : node;
  }

  /** Where a value breaks a schema, or has a field that the schema does not mention. */
  List<String> faults(JsonNode schema, JsonNode value) {
    return messages(
        compiled.computeIfAbsent(schema, open -> REGISTRY.getSchema(closed(open, true))), value);
  }

  /**
   * A copy with its references filled in. A published schema stays open so that it can grow; here
   * each object that lists its fields allows no others, so that the list must be whole.
   */
  private JsonNode closed(JsonNode schema, boolean standsAlone) {
    if (!(resolve(schema).deepCopy() instanceof ObjectNode copy)) {
      return schema;
    }
    if (copy.get("properties") instanceof ObjectNode fields) {
      fields.properties().forEach(field -> field.setValue(closed(field.getValue(), true)));
    }
    for (String single : List.of("items", "additionalProperties")) {
      if (copy.has(single)) {
        copy.set(single, closed(copy.get(single), true));
      }
    }
    for (String several : List.of("allOf", "anyOf", "oneOf")) {
      if (copy.get(several) instanceof ArrayNode parts) {
        for (int at = 0; at < parts.size(); at++) {
          parts.set(at, closed(parts.get(at), !several.equals("allOf")));
        }
      }
    }
    if (standsAlone && (copy.has("properties") || copy.has("allOf"))) {
      copy.put("unevaluatedProperties", false);
    }
    return copy;
  }

  private static List<String> messages(Schema schema, JsonNode value) {
    return schema.validate(value).stream().map(Object::toString).toList();
  }
}
