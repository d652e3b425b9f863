package dev.belfry.gateway.expo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.http.Problems;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** A failure of a whole request, in Expo's shape rather than as a problem document. */
final class RequestError extends RuntimeException {
  private final String code;

  /** A 400 with one of Expo's codes. */
  RequestError(String code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static Response answer(RuntimeException failure) {
    if (failure instanceof RequestError error) {
      return body(Response.status(400), error.code, error.getMessage(), false);
    }
    Problem problem = Problems.explain(failure);
    String code =
        switch (problem.status()) {
          case 401, 403 -> "UNAUTHORIZED";
          case 413 -> "PAYLOAD_TOO_LARGE";
          case 429 -> "TOO_MANY_REQUESTS";
          default -> problem.status() >= 500 ? "INTERNAL_SERVER_ERROR" : "VALIDATION_ERROR";
        };
    boolean mayPass = problem.status() == 429 || problem.status() == 503;
    return body(Response.fromResponse(problem.toResponse()), code, problem.getMessage(), mayPass);
  }

  private static Response body(
      Response.ResponseBuilder response, String code, @Nullable String message, boolean mayPass) {
    ObjectNode body = Json.object();
    body.putArray("errors")
        .addObject()
        .put("code", code)
        .put("message", message)
        .put("isTransient", mayPass);
    return response.type(MediaType.APPLICATION_JSON).entity(Json.write(body)).build();
  }
}
