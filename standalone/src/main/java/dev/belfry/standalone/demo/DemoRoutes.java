package dev.belfry.standalone.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.http.Problem;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.journal.Received;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a virtual phone needs: its tokens, pictures of senders, and the pushes that reached it. */
public final class DemoRoutes {
  public static final String PREFIX = "/demo/";

  private static final List<String> PICTURES = List.of("sam", "squad");
  private static final int MOST_LISTED = 100;

  private final Journal journal;
  private final byte[] authorization;
  private final ObjectNode info = Json.object().put("app", Demo.APP).put("user", Demo.USER);
  private final Map<String, byte[]> pictures = new HashMap<>();

  DemoRoutes(Journal journal, String adminKey, String origin, Map<String, String> tokens) {
    this.journal = journal;
    this.authorization = ("Bearer " + adminKey).getBytes(UTF_8);
    ArrayNode devices = info.putArray("devices");
    tokens.forEach(
        (provider, token) -> devices.addObject().put("provider", provider).put("token", token));
    ObjectNode links = info.putObject("pictures");
    for (String name : PICTURES) {
      String path = PREFIX + "pictures/" + name + ".png";
      pictures.put(path, resource(path));
      links.put(name, origin + path);
    }
  }

  public void handle(HttpServerRequest request) {
    try {
      if (!request.method().equals(HttpMethod.GET)) {
        throw Problem.of(405, "The demo's routes take only GET");
      }
      byte[] picture = pictures.get(request.path());
      byte[] body = picture != null ? picture : Json.write(answer(request));
      request
          .response()
          .putHeader("Content-Type", picture != null ? "image/png" : "application/json")
          .end(Buffer.buffer(body));
    } catch (Problem problem) {
      problem.send(request.response());
    }
  }

  private JsonNode answer(HttpServerRequest request) {
    byte[] given = requireNonNullElse(request.getHeader("Authorization"), "").getBytes(UTF_8);
    if (!MessageDigest.isEqual(given, authorization)) {
      throw Problem.about("Authorization", 401, "Authorization must be Bearer with the admin key");
    }
    return switch (request.path().substring(PREFIX.length())) {
      case "info" -> info;
      case "received" -> received(after(request));
      default -> throw Problem.of(404, "There is no such route");
    };
  }

  private static long after(HttpServerRequest request) {
    try {
      return Long.parseLong(request.getParam("after", "0"));
    } catch (IllegalArgumentException e) {
      throw Problem.about("after", 400, "after must be a sequence number");
    }
  }

  private JsonNode received(long after) {
    List<Received> pushes =
        journal.since(after, Integer.MAX_VALUE).stream()
            .filter(request -> !request.token().isEmpty())
            .toList();
    ObjectNode page = Json.object();
    ArrayNode items = page.putArray("items");
    for (Received push : pushes.subList(Math.max(0, pushes.size() - MOST_LISTED), pushes.size())) {
      JsonNode payload = push.json();
      items
          .addObject()
          .put("sequence", push.sequence())
          .put("at", push.at().toString())
          .put("provider", push.provider())
          .put("token", push.token())
          .put("status", push.status())
          .put("accepted", push.accepted())
          .set("payload", payload.isMissingNode() ? TextNode.valueOf(push.body()) : payload);
    }
    return page;
  }

  private static byte[] resource(String path) {
    try (InputStream in = requireNonNull(DemoRoutes.class.getResourceAsStream(path), path)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
