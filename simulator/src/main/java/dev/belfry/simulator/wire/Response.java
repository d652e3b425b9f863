package dev.belfry.simulator.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** An answer to send. Header names are in lower case. */
public record Response(int status, Map<String, String> headers, String body) {
  public static Response empty(int status) {
    return new Response(status, Map.of(), "");
  }

  public static Response json(int status, JsonNode body) {
    return new Response(status, Map.of("content-type", "application/json"), body.toString());
  }

  public Response with(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(name, value);
    return new Response(status, more, body);
  }
}
