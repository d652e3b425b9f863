package dev.belfry.kit.edge;

import dev.belfry.kit.http.Problem;
import dev.belfry.kit.http.TreeBudget;
import io.vertx.core.buffer.Buffer;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * What routes tell the edge about themselves, by observing this event at start-up. A route that
 * says nothing is taken to hold a worker and a database connection.
 */
public final class EdgeRules {
  /** What a route occupies while it runs. */
  public enum Work {
    DATABASE,
    /** A worker that only waits for Kafka, where many requests at once make better batches. */
    PUBLISHING,
    /** A worker for as long as the client takes. The route reads its body itself. */
    TRANSFER,
    /** No thread. */
    NONE
  }

  /** The name of the field, or an escape that could spell part of it. */
  private static final Pattern TEMPLATE = Pattern.compile("\"template\"|\\\\u00[67]");

  private final Map<String, Work> works = new HashMap<>();
  private final Map<String, Function<Problem, Response>> shapes = new HashMap<>();

  EdgeRules() {}

  /** {@code route} is a method and a path, whose last segment may be {@code *}. */
  public void declare(String route, Work work) {
    works.put(route, work);
  }

  /** For routes whose refusals are not problem documents. */
  public void refuseUnder(String prefix, Function<Problem, Response> shape) {
    shapes.put(prefix, shape);
  }

  Work workOf(String method, String normalizedPath) {
    String route = method + " " + normalizedPath;
    Work work = works.get(route.endsWith("/") ? route.substring(0, route.length() - 1) : route);
    return work != null
        ? work
        : works.getOrDefault(route.substring(0, route.lastIndexOf('/') + 1) + "*", Work.DATABASE);
  }

  /** A large or packed body takes memory, and a template is looked up in the database. */
  static boolean onlyPublished(Buffer body, boolean encoded) {
    return !encoded
        && body.length() <= TreeBudget.SMALL_BYTES
        && !TEMPLATE.matcher(body.toString(StandardCharsets.ISO_8859_1)).find();
  }

  Response refusal(String path, Problem problem) {
    return shapes.entrySet().stream()
        .filter(shape -> path.startsWith(shape.getKey()))
        .findFirst()
        .map(shape -> shape.getValue().apply(problem))
        .orElseGet(problem::toResponse);
  }
}
