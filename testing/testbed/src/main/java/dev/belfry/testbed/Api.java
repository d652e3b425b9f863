package dev.belfry.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Belfry's HTTP API, as one caller sees it. Immutable. A body is anything that {@link
 * Documents#bytes} takes, and a path may be a link that Belfry gave out.
 */
public class Api {
  private static final String JSON = "application/json";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  private final String publicUrl;
  private final UnaryOperator<String> originOfPath;
  private final Map<String, String> headers;

  Api(String publicUrl, UnaryOperator<String> originOfPath, Map<String, String> headers) {
    this.publicUrl = publicUrl;
    this.originOfPath = originOfPath;
    this.headers = headers;
  }

  Api(Api other) {
    this(other.publicUrl, other.originOfPath, other.headers);
  }

  /** A caller with no credentials, of whatever listens at the origin. */
  public static Api of(String origin) {
    return new Api(origin, path -> origin, Map.of());
  }

  /** Percent-encodes a path segment or a query value. */
  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  public final Api with(String header, String value) {
    Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    more.putAll(headers);
    more.put(header, value);
    return new Api(publicUrl, originOfPath, more);
  }

  public final Api bearer(String token) {
    return with("Authorization", "Bearer " + token);
  }

  /** The same caller, talking to one replica only. */
  public final Api at(Replica replica) {
    return new Api(publicUrl, path -> replica.url(), headers);
  }

  public final Reply get(String path) {
    return request("GET", path, null, BodyPublishers.noBody());
  }

  public final Reply delete(String path) {
    return request("DELETE", path, null, BodyPublishers.noBody());
  }

  public final Reply post(String path) {
    return request("POST", path, null, BodyPublishers.noBody());
  }

  public final Reply post(String path, Object body) {
    return request("POST", path, JSON, publisher(body));
  }

  public final Reply put(String path) {
    return request("PUT", path, null, BodyPublishers.noBody());
  }

  public final Reply put(String path, Object body) {
    return request("PUT", path, JSON, publisher(body));
  }

  public final Reply patch(String path, Object body) {
    return request("PATCH", path, "application/merge-patch+json", publisher(body));
  }

  public final Reply request(
      String method, String path, @Nullable String contentType, BodyPublisher body) {
    return new Reply(exchange(method, path, contentType, body, BodyHandlers.ofByteArray()));
  }

  /** Returns once the headers are in. The caller closes the body. */
  public final HttpResponse<InputStream> open(
      String method, String path, @Nullable String contentType, BodyPublisher body) {
    return exchange(method, path, contentType, body, BodyHandlers.ofInputStream());
  }

  public final EventStream stream(String path) {
    HttpResponse<InputStream> response =
        with("Accept", "text/event-stream").open("GET", path, null, BodyPublishers.noBody());
    EventStream stream = new EventStream(response.body());
    if (response.statusCode() != 200) {
      stream.close();
      throw new AssertionError("Expected a stream but got " + response);
    }
    return stream;
  }

  /** A list's items, from all its pages. */
  public final List<JsonNode> items(String path) {
    return pages(path, get(path).expect(200), "items");
  }

  final List<JsonNode> pages(String path, JsonNode first, String field) {
    List<JsonNode> all = new ArrayList<>();
    String more = path + (path.contains("?") ? "&" : "?") + "cursor=";
    JsonNode page = first;
    page.path(field).forEach(all::add);
    while (page.hasNonNull("next")) {
      page = get(more + encode(page.path("next").asText())).expect(200);
      page.path(field).forEach(all::add);
    }
    return all;
  }

  private static BodyPublisher publisher(Object body) {
    return BodyPublishers.ofByteArray(Documents.bytes(body));
  }

  private <T> HttpResponse<T> exchange(
      String method,
      String link,
      @Nullable String contentType,
      BodyPublisher body,
      BodyHandler<T> handler) {
    String path = link.startsWith(publicUrl + "/") ? link.substring(publicUrl.length()) : link;
    if (!path.startsWith("/")) {
      throw new IllegalArgumentException(link + " is neither a path nor under " + publicUrl);
    }
    URI uri = URI.create(originOfPath.apply(path.split("\\?", 2)[0]) + path);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri).method(method, body).timeout(Duration.ofMinutes(5));
    if (contentType != null) {
      request.setHeader("Content-Type", contentType);
    }
    headers.forEach(request::setHeader);
    try {
      return CLIENT.send(request.build(), handler);
    } catch (IOException e) {
      throw new UncheckedIOException(method + " " + uri + " failed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted in " + method + " " + uri, e);
    }
  }
}
