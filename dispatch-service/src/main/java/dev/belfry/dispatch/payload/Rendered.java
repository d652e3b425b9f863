package dev.belfry.dispatch.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;

/**
 * A provider's request, without credentials.
 *
 * @param size what counts towards {@code limit}, in the provider's own unit
 */
public record Rendered(
    Map<String, String> headers, ObjectNode body, int size, int limit, List<Warning> warnings) {

  @Override
  public String toString() {
    return "Rendered[" + size + " of " + limit + ", " + warnings + "]";
  }
}
