package dev.belfry.contract;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.node.JsonNodeType;
import com.fasterxml.jackson.databind.node.ValueNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands where a document has a number that Belfry does not carry. It is neither a number nor a
 * string, so the field's reader refuses it, and the rest of the document still says whose it is.
 */
final class OutsizedNumber extends ValueNode {
  private final String written;

  OutsizedNumber(String written) {
    this.written = written;
  }

  @Override
  public JsonNodeType getNodeType() {
    return JsonNodeType.POJO;
  }

  @Override
  public JsonToken asToken() {
    return JsonToken.VALUE_EMBEDDED_OBJECT;
  }

  @Override
  public String asText() {
    return written;
  }

  @Override
  public void serialize(JsonGenerator json, SerializerProvider context) throws IOException {
    json.writeNumber(written);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OutsizedNumber number && written.equals(number.written);
  }

  @Override
  public int hashCode() {
    return written.hashCode();
  }
}
