package dev.belfry.dispatch.fcm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Texts;
import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.util.Set;
import java.util.regex.Pattern;

/** What each of FCM's refusals means. */
final class FcmAnswers {
  private static final Duration QUOTA_WAIT = Duration.ofMinutes(1);
  private static final Set<String> TOKEN_FIELDS = Set.of("message.token", "message.fid");
  private static final Pattern BLAMES_TOKEN =
      Pattern.compile(
          "registration token is (not (a )?|in)valid|invalid registration token",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern BLAMES_SIZE =
      Pattern.compile("too (big|large)", Pattern.CASE_INSENSITIVE);

  private FcmAnswers() {}

  /** Whether it was the access token that was refused, so that a new one may do. */
  static boolean blamesAccessToken(int status, JsonNode body) {
    return (status == 401 || status == 403) && fcmCode(body.path("error")).isEmpty();
  }

  /**
   * Classifies anything but a success. Google's message may quote the request, so only its codes
   * are kept.
   *
   * @param retryAfter zero if the reply names none
   */
  static Answer classify(int status, JsonNode body, Duration retryAfter) {
    JsonNode error = body.path("error");
    String fcmCode = fcmCode(error);
    String code =
        Texts.printable(
            fcmCode.isEmpty() ? error.path("status").asText("HTTP " + status) : fcmCode, 100);
    return switch (fcmCode) {
      case "UNREGISTERED" -> new Answer.TokenGone(code, null);
      case "SENDER_ID_MISMATCH" -> new Answer.TokenDoubted(code);
      // Only Apple or web devices are affected, so the rest of the project must go on.
      case "THIRD_PARTY_AUTH_ERROR", "APNS_AUTH_ERROR" ->
          new Answer.Refused("third-party-credential", code);
      default -> byStatus(status, error, code, retryAfter);
    };
  }

  private static Answer byStatus(int status, JsonNode error, String code, Duration retryAfter) {
    return switch (status) {
      case 400 -> invalidArgument(error, code);
      // A code of FCM's own is about the message, and a token can be what is not found.
      case 401, 403 ->
          fcmCode(error).isEmpty() ? new Answer.Misconfigured(code) : Answer.Denied.device(code);
      case 404 -> Answer.Denied.device(code);
      case 413 -> Answer.Refused.tooLarge(code);
      // Whose quota it is shows in how many users meet it, which the breaker counts.
      case 429 -> new Answer.Unavailable(code, retryAfter.isZero() ? QUOTA_WAIT : retryAfter);
      default -> new Answer.Unavailable(code, retryAfter);
    };
  }

  private static Answer invalidArgument(JsonNode error, String code) {
    String field = "";
    for (JsonNode detail : error.path("details")) {
      for (JsonNode violation : detail.path("fieldViolations")) {
        field = violation.path("field").asText();
        if (TOKEN_FIELDS.contains(field)) {
          return new Answer.TokenGone(code, null);
        }
      }
    }
    String message = error.path("message").asText();
    if (field.isEmpty() && BLAMES_TOKEN.matcher(message).find()) {
      return new Answer.TokenGone(code, null);
    }
    if (BLAMES_SIZE.matcher(message).find()) {
      return Answer.Refused.tooLarge(code);
    }
    return Answer.Refused.payload(
        field.isEmpty() ? code : code + " at " + Texts.printable(field, 100));
  }

  private static String fcmCode(JsonNode error) {
    for (JsonNode detail : error.path("details")) {
      if (detail.path("@type").asText().endsWith("fcm.v1.FcmError")) {
        String code = detail.path("errorCode").asText();
        return code.equals("UNSPECIFIED_ERROR") ? "" : code;
      }
    }
    return "";
  }
}
