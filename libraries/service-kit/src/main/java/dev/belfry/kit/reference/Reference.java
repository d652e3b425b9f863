package dev.belfry.kit.reference;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.belfry.contract.Json;
import dev.belfry.kit.lifecycle.Service;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Puts the documents together from their parts, which are resources of the contract module. */
public final class Reference {
  private static final List<String> SCHEMAS = List.of("notification", "outcome", "dead-letter");

  private Reference() {}

  public static ObjectNode openApi(Collection<Service> services) {
    ObjectNode document = withSchemas(resource("openapi/common.yaml"));
    for (Service service : new TreeSet<>(services)) {
      add(document, resource("openapi/" + service.schema() + ".yaml"));
      if (service == Service.GATEWAY) {
        for (String part : List.of("templates", "inbox", "expo", "webhooks", "console")) {
          add(document, resource("openapi/" + part + ".yaml"));
        }
      } else if (service == Service.DISPATCH) {
        add(document, resource("openapi/previews.yaml"));
      }
    }
    return document;
  }

  public static ObjectNode asyncApi() {
    return withSchemas(resource("asyncapi.yaml"));
  }

  /** The JSON Schema of a public topic's records. */
  public static Optional<ObjectNode> schema(String name) {
    if (!SCHEMAS.contains(name)) {
      return Optional.empty();
    }
    ObjectNode schema =
        Json.object().put("$schema", "https://json-schema.org/draft/2020-12/schema");
    return Optional.of(schema.setAll(resource("schemas/" + name + ".yaml")));
  }

  private static ObjectNode withSchemas(ObjectNode document) {
    for (String name : SCHEMAS) {
      ObjectNode schema = resource("schemas/" + name + ".yaml");
      document.withObject("/components/schemas").set(schema.path("title").asText(), schema);
    }
    return document;
  }

  private static void add(ObjectNode document, ObjectNode part) {
    addEach(document.withObjectProperty("paths"), part.path("paths"));
    addEach(document.withObjectProperty("webhooks"), part.path("webhooks"));
    part.path("tags").forEach(document.withArrayProperty("tags")::add);
    for (Map.Entry<String, JsonNode> kind : part.path("components").properties()) {
      addEach(document.withObject("/components/" + kind.getKey()), kind.getValue());
    }
  }

  private static void addEach(ObjectNode whole, JsonNode part) {
    for (Map.Entry<String, JsonNode> entry : part.properties()) {
      JsonNode earlier = whole.putIfAbsent(entry.getKey(), entry.getValue());
      if (earlier != null && !earlier.equals(entry.getValue())) {
        throw new IllegalStateException("Two OpenAPI parts define " + entry.getKey());
      }
    }
  }

  private static ObjectNode resource(String name) {
    try (InputStream part = Reference.class.getClassLoader().getResourceAsStream(name)) {
      return new YAMLMapper().readValue(requireNonNull(part, name), ObjectNode.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
