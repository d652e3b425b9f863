package dev.belfry.system.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** An OpenAPI document as flat statements, so that two can be compared as sets. */
final class Promises {
  /** Each route, parameter, answer, field, type and listed value, and what an answer always has. */
  final Set<String> offered = new TreeSet<>();

  /** What a caller has to give, and the place that it is part of. */
  final Map<String, String> demanded = new TreeMap<>();

  private final JsonNode document;

  Promises(JsonNode document) {
    this.document = document;
    document
        .path("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, operation) -> {
                      if (operation.has("responses")) {
                        route(method + " " + path, item, operation);
                      }
                    }));
    Stream.of("Outcome", "DeadLetter")
        .forEach(
            event ->
                schema(
                    event,
                    document.requiredAt("/components/schemas/" + event),
                    false,
                    true,
                    List.of()));
  }

  private void route(String route, JsonNode item, JsonNode operation) {
    offered.add(route);
    operation
        .path("security")
        .forEach(
            way -> way.forEachEntry((caller, scopes) -> offered.add(route + " admits " + caller)));
    Stream.of(item, operation)
        .flatMap(holder -> holder.path("parameters").valueStream())
        .map(this::resolve)
        .forEach(
            parameter -> {
              String place = route + " parameter " + parameter.path("name").asText();
              schema(place, parameter.path("schema"), true, true, List.of());
              if (parameter.path("required").asBoolean()) {
                demanded.put(place, route);
              }
            });
    message(route + " takes", operation.path("requestBody"), true);
    operation
        .path("responses")
        .forEachEntry((status, response) -> message(route + " gives " + status, response, false));
  }

  private void message(String place, JsonNode message, boolean incoming) {
    if (!message.isMissingNode()) {
      offered.add(place);
    }
    resolve(message)
        .path("content")
        .forEachEntry(
            (type, content) ->
                schema(
                    place + " " + type + " ", content.path("schema"), incoming, true, List.of()));
  }

  /** Within one of several alternatives nothing is {@code certain} to be required. */
  private void schema(
      String place, JsonNode schema, boolean incoming, boolean certain, List<String> within) {
    offered.add(place);
    String reference = schema.path("$ref").asText();
    if (!reference.isEmpty() && !within.contains(reference)) {
      schema(
          place,
          resolve(schema),
          incoming,
          certain,
          Stream.concat(within.stream(), Stream.of(reference)).toList());
    }
    JsonNode type = schema.path("type");
    (type.isTextual() ? Stream.of(type) : type.valueStream())
        .forEach(each -> offered.add(place + " is " + each));
    schema.path("enum").forEach(value -> offered.add(place + " = " + value));
    if (certain) {
      for (JsonNode name : schema.path("required")) {
        if (incoming) {
          demanded.put(place + "." + name.asText(), place);
        } else {
          offered.add(place + "." + name.asText() + " always");
        }
      }
    }
    schema
        .path("properties")
        .forEachEntry((name, field) -> schema(place + "." + name, field, incoming, true, within));
    for (String part : List.of("items", "additionalProperties")) {
      if (schema.path(part).isObject()) {
        schema(place + "[]", schema.path(part), incoming, true, within);
      }
    }
    for (String union : List.of("allOf", "anyOf", "oneOf")) {
      schema
          .path(union)
          .forEach(part -> schema(place, part, incoming, certain && union.equals("allOf"), within));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.path("$ref").asText().substring(1)) : node;
  }
}
