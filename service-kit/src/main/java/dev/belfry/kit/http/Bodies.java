package dev.belfry.kit.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.kit.Causes;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/**
 * Reads request bodies within a limit that counts bytes after gunzip. A route takes its body as an
 * {@link InputStream} and passes it here, whatever the content type claims.
 */
@RequestScoped
public class Bodies {
  /** Enough for anything but notifications, templates and imports. */
  public static final int SMALL = 64 * 1024;

  private final HttpHeaders headers;

  Bodies(HttpHeaders headers) {
    this.headers = headers;
  }

  public JsonNode json(InputStream body, int maxBytes) {
    return Json.parse(bytes(body, maxBytes));
  }

  /** For a body that may be left out, which reads as an empty object. */
  public JsonNode optionalJson(InputStream body, int maxBytes) {
    byte[] bytes = bytes(body, maxBytes);
    return bytes.length == 0 ? Json.object() : Json.parse(bytes);
  }

  public byte[] bytes(InputStream body, int maxBytes) {
    try {
      byte[] bytes = decoded(body).readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw Problem.of(413, "The body is larger than the limit of " + maxBytes / 1024 + " KiB");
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
      case "gzip", "x-gzip" -> new GZIPInputStream(body);
      default ->
          throw Problem.about("Content-Encoding", 415, "Content-Encoding must be gzip or absent");
    };
  }
}
