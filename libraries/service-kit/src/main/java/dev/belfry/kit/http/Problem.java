package dev.belfry.kit.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A refusal, sent as an RFC 9457 problem document. For a 400, throw {@link InvalidInput}. */
public final class Problem extends RuntimeException {
  private final int status;
  private final @Nullable String field;
  private final @Nullable Duration retryAfter;

  private Problem(
      int status, String detail, @Nullable String field, @Nullable Duration retryAfter) {
    super(detail, null, false, false);
    this.status = status;
    this.field = field;
    this.retryAfter = retryAfter;
  }

  public static Problem of(int status, String detail) {
    return new Problem(status, detail, null, null);
  }

  public static Problem about(String field, int status, String detail) {
    return new Problem(status, detail, field, null);
  }

  public static Problem tryLater(int status, String detail, Duration retryAfter) {
    return new Problem(status, detail, null, retryAfter);
  }

  public int status() {
    return status;
  }

  /** Answers a request that is served outside JAX-RS. */
  public void send(HttpServerResponse response) {
    send(toResponse(), response);
  }

  /** The same for a refusal of another shape, whose entity is its bytes. */
  public static void send(Response document, HttpServerResponse response) {
    document.getStringHeaders().forEach(response::putHeader);
    response.setStatusCode(document.getStatus()).end(Buffer.buffer((byte[]) document.getEntity()));
  }

  public Response toResponse() {
    Response.Status known = Response.Status.fromStatusCode(status);
    ObjectNode document =
        Json.object()
            .put("type", "about:blank")
            .put("title", known == null ? "Refused" : known.getReasonPhrase())
            .put("status", status)
            .put("detail", getMessage());
    if (field != null && !field.isEmpty()) {
      document.put("field", field);
    }
    return Response.status(status)
        .type("application/problem+json")
        .header("Retry-After", retryAfter == null ? null : Math.max(1, retryAfter.toSeconds()))
        .header("WWW-Authenticate", status == 401 ? "Bearer" : null)
        .entity(Json.write(document))
        .build();
  }
}
