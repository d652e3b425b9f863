package dev.belfry.token.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Values;
import org.jspecify.annotations.Nullable;

/** One row's values, gathered into the shape of a registration. */
final class Row {
  private final ObjectNode fields = Json.object();
  private @Nullable Provider providerByHeader;

  void put(Columns.Source source, JsonNode value) {
    String field = source.field();
    if (field.equals("token")) {
      providerByHeader = source.provider();
    }
    int dot = field.indexOf('.');
    if (dot > 0) {
      part(field.substring(0, dot)).set(field.substring(dot + 1), value);
    } else if (field.equals("attributes") || field.equals("keys")) {
      part(field).setAll(Values.object(field, value.isTextual() ? parse(field, value) : value));
    } else {
      fields.set(field, value);
    }
  }

  ObjectNode fields() {
    return fields;
  }

  @Nullable Provider providerByHeader() {
    return providerByHeader;
  }

  private ObjectNode part(String name) {
    return fields.withObjectProperty(name);
  }

  private static JsonNode parse(String field, JsonNode text) {
    try {
      return Json.parse(text.textValue().getBytes(UTF_8));
    } catch (InvalidInput notJson) {
      throw new InvalidInput(field, "must be a JSON object");
    }
  }
}
