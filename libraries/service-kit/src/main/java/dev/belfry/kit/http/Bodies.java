package dev.belfry.kit.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.failures.Causes;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/**
 * Reads request bodies within a limit that counts bytes after gunzip. A route takes its body as an
 * {@link InputStream} and passes it here, whatever the content type claims.
 */
@RequestScoped
public class Bodies {
  /** Enough for anything but notifications, templates and imports. */
  public static final int SMALL = 64 * 1024;

  /** Marks a request whose body the edge did not keep, since no route takes one so large. */
  public static final String TOO_LARGE = "belfry.body-too-large";

  private static final TreeBudget TREES = new TreeBudget(3 << 19);

  private final HttpHeaders headers;
  private final CurrentVertxRequest request;

  Bodies(HttpHeaders headers, CurrentVertxRequest request) {
    this.headers = headers;
    this.request = request;
  }

  public JsonNode json(InputStream body, int maxBytes) {
    return parse(bytes(body, maxBytes));
  }

  /** For a body that may be left out, which reads as an empty object. */
  public JsonNode optionalJson(InputStream body, int maxBytes) {
    byte[] bytes = bytes(body, maxBytes);
    return bytes.length == 0 ? Json.object() : parse(bytes);
  }

  public byte[] bytes(InputStream body, int maxBytes) {
    if (request.getCurrent().get(TOO_LARGE) != null) {
      throw tooLarge(maxBytes);
    }
    try (InputStream decoded = decoded(body)) {
      byte[] bytes = decoded.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw tooLarge(maxBytes);
      }
      return bytes;
    } catch (IOException e) {
      throw new InvalidInput("", "has a body that cannot be read: " + Causes.describe(e));
    }
  }

  /** The body without its content encoding, for a route that streams it and bounds it itself. */
  public InputStream decoded(InputStream body) throws IOException {
    String encoding = requireNonNullElse(headers.getHeaderString("Content-Encoding"), "identity");
    return switch (encoding.strip().toLowerCase(Locale.ROOT)) {
      case "identity", "" -> body;
      case "gzip", "x-gzip" -> new Gunzip(body);
      default ->
          throw Problem.about("Content-Encoding", 415, "Content-Encoding must be gzip or absent");
    };
  }

  private JsonNode parse(byte[] bytes) {
    if (bytes.length > SMALL) {
      Holdings holdings = Holdings.of(request.getCurrent());
      holdings.add(TREES.await(holdings.party(), bytes.length));
    }
    return Json.parse(bytes);
  }

  private static Problem tooLarge(int maxBytes) {
    return Problem.of(413, "The body is larger than the limit of " + maxBytes / 1024 + " KiB");
  }
}
