package dev.belfry.simulator.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Response;
import java.util.Map;

/** Google's error document, and the details that FCM adds to it. */
final class FcmErrors {
  static final String INVALID_ARGUMENT = "INVALID_ARGUMENT";

  /** Scripted reasons for the two ways in which FCM's INVALID_ARGUMENT blames the token. */
  private static final String TOKEN_BY_FIELD = "INVALID_TOKEN";

  private static final String TOKEN_BY_TEXT = "INVALID_TOKEN_TEXT";
  private static final String BAD_TOKEN =
      "The registration token is not a valid FCM registration token";
  private static final Map<Integer, String> STATUS_NAMES =
      Map.of(
          400,
          INVALID_ARGUMENT,
          401,
          "UNAUTHENTICATED",
          403,
          "PERMISSION_DENIED",
          404,
          "NOT_FOUND",
          429,
          "RESOURCE_EXHAUSTED",
          500,
          "INTERNAL",
          503,
          "UNAVAILABLE",
          504,
          "DEADLINE_EXCEEDED");

  private FcmErrors() {}

  /** A request that does not fit the schema never reaches FCM itself, so it gets no FCM code. */
  static Refusal badField(String field, String detail) {
    return new Refusal(400, null, detail, Json.of(field));
  }

  static Refusal invalid(String field, String detail) {
    return new Refusal(400, INVALID_ARGUMENT, detail, Json.of(field));
  }

  static Refusal badToken() {
    return invalid("message.token", BAD_TOKEN);
  }

  static Response render(Refusal refusal) {
    if (TOKEN_BY_FIELD.equals(refusal.reason())) {
      return render(invalid("message.token", "Request contains an invalid argument."));
    }
    if (TOKEN_BY_TEXT.equals(refusal.reason())) {
      return render(new Refusal(400, INVALID_ARGUMENT, BAD_TOKEN));
    }
    ObjectNode body = Json.object();
    ObjectNode error =
        body.putObject("error")
            .put("code", refusal.status())
            .put("message", refusal.detail())
            .put("status", STATUS_NAMES.getOrDefault(refusal.status(), "UNKNOWN"));
    if (refusal.reason() != null) {
      error
          .withArrayProperty("details")
          .addObject()
          .put("@type", "type.googleapis.com/google.firebase.fcm.v1.FcmError")
          .put("errorCode", refusal.reason());
    }
    JsonNode field = refusal.particulars();
    if (field != null) {
      error
          .withArrayProperty("details")
          .addObject()
          .put("@type", "type.googleapis.com/google.rpc.BadRequest")
          .putArray("fieldViolations")
          .addObject()
          .put("field", field.asText())
          .put("description", refusal.detail());
    }
    return Response.json(refusal.status(), body);
  }
}
