package dev.belfry.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.testbed.Api;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * One request.
 *
 * @param route a method and a path as the OpenAPI document writes them
 * @param parameters those that the path does not name go in the query
 * @param body empty for none
 */
record Call(String route, Map<String, String> parameters, String type, String body) {
  /** The body of a stream that stays open is left unread. */
  record Answer(int status, String type, String body) {
    JsonNode json() {
      return type.endsWith("json")
          ? Json.read(body.getBytes(UTF_8), JsonNode.class)
          : Json.mapper().missingNode();
    }

    @Override
    public String toString() {
      return "%d %s %.600s".formatted(status, type, body);
    }
  }

  Call with(String parameter, String value) {
    Map<String, String> changed = new TreeMap<>(parameters);
    changed.put(parameter, value);
    return new Call(route, changed, type, body);
  }

  Call withBody(String changed) {
    return new Call(route, parameters, type, changed);
  }

  boolean hasJson() {
    return !body.isEmpty() && type.matches(".*[/+]json");
  }

  Answer send(Api api) {
    HttpResponse<InputStream> response =
        api.open(
            route.split(" ", 2)[0],
            target(),
            body.isEmpty() ? null : type,
            BodyPublishers.ofString(body));
    String replyType = response.headers().firstValue("Content-Type").orElse("").split(";", 2)[0];
    try (InputStream reply = response.body()) {
      boolean endless = replyType.equals("text/event-stream");
      return new Answer(
          response.statusCode(), replyType, endless ? "" : new String(reply.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(toString(), e);
    }
  }

  @Override
  public String toString() {
    return "%s %.200s %.1200s"
        .formatted(route.split(" ", 2)[0], target(), body.replaceAll("(.)\\1{50,}+", "$1…"));
  }

  private String target() {
    String path = route.split(" ", 2)[1];
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      String slot = "{" + parameter.getKey() + "}";
      if (route.contains(slot)) {
        path = path.replace(slot, Api.encode(parameter.getValue()));
      } else {
        query.add(parameter.getKey() + "=" + Api.encode(parameter.getValue()));
      }
    }
    return path + query;
  }
}
