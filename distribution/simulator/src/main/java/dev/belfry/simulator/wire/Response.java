package dev.belfry.simulator.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;

/** An answer to send. Header names are in lower case. */
public record Response(int status, Map<String, String> headers, String body, Charset charset) {
  public Response(int status, Map<String, String> headers, String body) {
    this(status, headers, body, UTF_8);
  }

  /** ISO 8859-1 has one character for each byte, so it carries any file unchanged. */
  public static Response file(String type, byte[] bytes) {
    return new Response(
        200, Map.of("content-type", type), new String(bytes, ISO_8859_1), ISO_8859_1);
  }

  public static Response empty(int status) {
    return new Response(status, Map.of(), "");
  }

  public static Response json(int status, JsonNode body) {
    return new Response(status, Map.of("content-type", "application/json"), body.toString());
  }

  public Response with(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(name, value);
    return new Response(status, more, body, charset);
  }
}
