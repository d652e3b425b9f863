package dev.belfry.token.registration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.BackendOnlySettings;
import dev.belfry.token.devices.Traits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The attributes that only an app's backend may set, as they bear on a user's registration. */
public record GuardedAttributes(BackendOnlySettings settings) {

  void refuseAnyIn(JsonNode attributes) {
    for (Map.Entry<String, JsonNode> attribute : attributes.properties()) {
      if (settings.coversAttribute(attribute.getKey())) {
        String field = "attributes." + attribute.getKey();
        throw Problem.about(field, 403, "Only the app's API key may set " + field);
      }
    }
  }

  /** The user's own attributes from {@code own}, and the backend's from {@code stored}. */
  @Nullable String merge(@Nullable String own, @Nullable String stored) {
    ObjectNode merged = Json.object();
    copy(own, false, merged);
    copy(stored, true, merged);
    byte[] json = Json.write(merged);
    // Or the device's export would not import again.
    if (merged.size() > Traits.MAX_ATTRIBUTES || json.length > Traits.MAX_ATTRIBUTE_BYTES) {
      throw new InvalidInput(
          "attributes",
          "must be at most %d entries and %d bytes of JSON, with those that the backend has set"
              .formatted(Traits.MAX_ATTRIBUTES, Traits.MAX_ATTRIBUTE_BYTES));
    }
    return merged.isEmpty() ? null : new String(json, UTF_8);
  }

  /** Numbers are copied as they are written, whatever they are. */
  private void copy(@Nullable String attributes, boolean guarded, ObjectNode into) {
    try (JsonParser parser = Json.mapper().createParser(requireNonNullElse(attributes, "{}"))) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        boolean text = parser.nextToken() == JsonToken.VALUE_STRING;
        if (settings.coversAttribute(name) != guarded) {
          continue;
        }
        if (text) {
          into.put(name, parser.getText());
        } else {
          into.putRawValue(name, new RawValue(parser.getText()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
