package dev.belfry.simulator.expo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.standin.Attempt;
import dev.belfry.simulator.standin.Refusal;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** What Expo's two routes share: the access token, gzip, and the error shapes. */
final class ExpoProtocol {
  private ExpoProtocol() {}

  /**
   * Gives the app, or null for a request with no access token, as from a project without push
   * security.
   */
  static @Nullable String authenticate(Request request, Accounts accounts, Attempt attempt)
      throws Refusal {
    if (request.header("authorization") == null) {
      return null;
    }
    String token = requireNonNullElse(request.authorization("Bearer"), "");
    Account account =
        accounts
            .find(each -> !token.isEmpty() && each.fingerprint(Credential.EXPO).equals(token))
            .orElseThrow(() -> new Refusal(401, "UNAUTHORIZED", "The access token is unknown"));
    attempt.from(account);
    Refusal.unless(
        !account.isRevoked(Credential.EXPO),
        401,
        "UNAUTHORIZED",
        "The access token has been revoked");
    return account.name();
  }

  static JsonNode body(Request request) throws Refusal {
    require(
        request.method().equals("POST") && request.hasContentType("application/json"),
        "Expected a POST of application/json");
    if (!"gzip".equalsIgnoreCase(request.header("content-encoding"))) {
      return Json.parse(request.text());
    }
    try (InputStream unzipped = new GZIPInputStream(new ByteArrayInputStream(request.bytes()))) {
      byte[] text = unzipped.readNBytes(Request.MAX_BODY_BYTES + 1);
      Refusal.unless(
          text.length <= Request.MAX_BODY_BYTES,
          413,
          "PayloadTooLarge",
          "The body is over 1 MiB after gunzip");
      return Json.parse(new String(text, UTF_8));
    } catch (IOException e) {
      throw new Refusal(400, "VALIDATION_ERROR", "The body is not gzip: " + e.getMessage());
    }
  }

  static void require(boolean condition, String detail) throws Refusal {
    Refusal.unless(condition, 400, "VALIDATION_ERROR", detail);
  }

  /** A failed ticket or receipt. */
  static ObjectNode failure(String code, String token) {
    ObjectNode failure =
        Json.object().put("status", "error").put("message", "The notification failed with " + code);
    failure.putObject("details").put("error", code).put("expoPushToken", token);
    return failure;
  }

  static Response data(JsonNode data) {
    return Response.json(200, Json.object().set("data", data));
  }

  static Response render(Refusal refusal) {
    ObjectNode body = Json.object();
    ObjectNode error =
        body.putArray("errors")
            .addObject()
            .put("code", requireNonNullElse(refusal.reason(), "INTERNAL_SERVER_ERROR"))
            .put("message", refusal.detail());
    if (refusal.particulars() != null) {
      error.set("details", refusal.particulars());
    }
    return Response.json(refusal.status(), body);
  }
}
