package dev.belfry.standalone.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.failures.Causes;
import dev.belfry.standalone.exit.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calls the public API. A refusal ends the command, in the words of Belfry's problem document. */
public final class Remote {
  private static final Duration CONNECT = Duration.ofSeconds(30);
  private static final Duration ANSWER = Duration.ofMinutes(2);
  private static final Duration UPLOAD = Duration.ofHours(6);
  private static final int LARGEST_PAGE = 100;
  private static final int LARGEST_ANSWER = 64 << 20;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT).build();
  private final String origin;
  private final String key;
  private final @Nullable String app;

  public Remote(String origin, String key, @Nullable String app) {
    this.origin = origin;
    this.key = key;
    this.app = app;
  }

  public String origin() {
    return origin;
  }

  public JsonNode get(Query query) {
    return read(accepted(exchange(request(query))));
  }

  /** Empty for a 404. */
  public Optional<JsonNode> find(Query query) {
    HttpResponse<InputStream> response = exchange(request(query));
    if (response.statusCode() == 404 && problem(response).has("detail")) {
      return Optional.empty();
    }
    return Optional.of(read(accepted(response)));
  }

  public JsonNode post(Query query, byte[] json) {
    HttpRequest.Builder request = request(query).header("Content-Type", "application/json");
    return read(accepted(exchange(request.POST(BodyPublishers.ofByteArray(json)))));
  }

  /** Streams both ways. The caller closes the answer. */
  public InputStream upload(Query query, BodyPublisher body) {
    HttpRequest.Builder request = request(query).header("Content-Type", "application/octet-stream");
    return accepted(exchange(request.timeout(UPLOAD).POST(body)));
  }

  /** The first page, with one list in it continued up to so many entries. Empty for a 404. */
  public Optional<ObjectNode> list(Query query, String list, int most) {
    return find(query.with("limit", Math.min(most, LARGEST_PAGE)))
        .map(first -> continued(query, first.deepCopy(), list, most));
  }

  private ObjectNode continued(Query query, ObjectNode all, String list, int most) {
    ArrayNode entries = all.withArrayProperty(list);
    while (entries.size() < most && all.hasNonNull("next")) {
      Query next = query.with("cursor", all.path("next").asText());
      JsonNode page = get(next.with("limit", Math.min(most - entries.size(), LARGEST_PAGE)));
      page.path(list).forEach(entries::add);
      all.set("next", page.get("next"));
    }
    return all;
  }

  private HttpRequest.Builder request(Query query) {
    HttpRequest.Builder request;
    try {
      request = HttpRequest.newBuilder(URI.create(origin + query.text())).timeout(ANSWER);
    } catch (IllegalArgumentException e) {
      throw Exit.BAD_INPUT.because("--url must look like http://host:8080, not " + origin);
    }
    try {
      request.header("Authorization", "Bearer " + key);
      return app == null ? request : request.header("Belfry-App", app);
    } catch (IllegalArgumentException e) {
      // Its message would quote the key.
      throw Exit.BAD_INPUT.because("--key and --app must be plain text on one line.");
    }
  }

  private HttpResponse<InputStream> exchange(HttpRequest.Builder request) {
    try {
      return client.send(request.build(), BodyHandlers.ofInputStream());
    } catch (ConnectException e) {
      throw Exit.UNREACHABLE.because("Nothing answers at " + origin + ". Is Belfry running?");
    } catch (IOException | IllegalArgumentException e) {
      throw Exit.UNREACHABLE.because(origin + " did not answer: " + Causes.describe(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Exit.FAILED.because("Interrupted.");
    }
  }

  private InputStream accepted(HttpResponse<InputStream> response) {
    int status = response.statusCode();
    if (status / 100 == 2) {
      return response.body();
    }
    JsonNode detail = problem(response).path("detail");
    if (detail.isMissingNode()) {
      throw Exit.UNREACHABLE.because(origin + " answered " + status + ", and not as Belfry does.");
    }
    Exit exit =
        switch (status) {
          case 400, 413, 415, 422 -> Exit.BAD_INPUT;
          case 503 -> Exit.UNREACHABLE;
          default -> Exit.FAILED;
        };
    throw exit.because(Table.text(detail) + " (HTTP " + status + ")");
  }

  private static JsonNode problem(HttpResponse<InputStream> response) {
    try {
      return parse(response.body());
    } catch (IOException notAProblemDocument) {
      return Json.mapper().missingNode();
    }
  }

  private JsonNode read(InputStream body) {
    try {
      return parse(body);
    } catch (IOException e) {
      throw Exit.UNREACHABLE.because(origin + " did not answer with JSON, as Belfry does.");
    }
  }

  private static JsonNode parse(InputStream body) throws IOException {
    try (body) {
      return Json.mapper().readTree(body.readNBytes(LARGEST_ANSWER));
    }
  }
}
