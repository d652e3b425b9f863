package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Pattern;

/** What Expo's errors mean. Only their codes are kept: their messages quote tokens. */
final class ExpoAnswers {
  private static final Pattern CODE = Pattern.compile("\\w{1,60}");

  private ExpoAnswers() {}

  static boolean isOk(JsonNode ticketOrReceipt) {
    return ticketOrReceipt.path("status").asText().equals("ok");
  }

  /** A failed ticket or receipt, about a push that was sent at {@code sentAt}. */
  static Answer toFailure(JsonNode failure, Instant sentAt) {
    String code = code(failure.path("details").path("error"), "UnknownError");
    return switch (code) {
      case "DeviceNotRegistered" -> new Answer.TokenGone(code, sentAt);
      case "MessageTooBig" -> Answer.Refused.tooLarge(code);
      // These are about the key that Expo holds for one platform of the token's project.
      case "InvalidCredentials", "MismatchSenderId" ->
          new Answer.Denied("third-party-credential", code);
      case "DeveloperError" -> Answer.Refused.payload(code);
      default -> new Answer.TryLater(code, Duration.ZERO);
    };
  }

  /** A whole request that gave no tickets. */
  static Answer toRequestFailure(int status, JsonNode error, Duration retryAfter) {
    String code = code(error.path("code"), "HTTP " + status);
    if (status == 401 || status == 404) {
      return new Answer.Misconfigured(code);
    }
    if (status == 403 || code.equals("UNAUTHORIZED")) {
      // A token of somebody else's project is enough for this.
      return Answer.Denied.device(code);
    }
    if (status == 413) {
      return Answer.Refused.tooLarge(code);
    }
    boolean ourFault = status >= 400 && status < 500 && status != 408 && status != 429;
    return ourFault && !code.equals("TOO_MANY_REQUESTS")
        ? Answer.Refused.payload(code)
        : new Answer.Unavailable(code, retryAfter);
  }

  private static String code(JsonNode written, String otherwise) {
    return written.isTextual() && CODE.matcher(written.asText()).matches()
        ? written.asText()
        : otherwise;
  }
}
