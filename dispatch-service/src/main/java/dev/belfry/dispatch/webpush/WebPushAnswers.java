package dev.belfry.dispatch.webpush;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Pattern;

/** What a push service's answer means. Of its prose, which may quote an endpoint, none is kept. */
final class WebPushAnswers {
  private static final Pattern REASON = Pattern.compile("[A-Za-z]{1,40}");

  /** How Google says that a subscription was made with another key. */
  private static final Pattern OTHER_KEY = Pattern.compile("do(es)? not correspond to the");

  private static final int MOZILLA_OTHER_KEY = 109;

  private WebPushAnswers() {}

  static Answer to(Reply reply, Instant now) {
    int status = reply.status();
    if (status / 100 == 2) {
      return Answer.ACCEPTED;
    }
    JsonNode body = reply.json();
    // Only Apple's service gives one.
    String reason = body.path("reason").asText("");
    if (reason.equals("VapidPkHashMismatch")) {
      return new Answer.TokenDoubted(reason);
    }
    String code = "HTTP " + status + (REASON.matcher(reason).matches() ? " " + reason : "");
    Duration retryAfter = reply.retryAfter(now, Duration.ZERO);
    return switch (status) {
      case 404, 410 -> new Answer.TokenGone(code, null);
      case 401, 403 ->
          body.path("errno").asInt() == MOZILLA_OTHER_KEY
                  || OTHER_KEY.matcher(reply.body().toString()).find()
              ? new Answer.TokenDoubted(code + " key mismatch")
              : Answer.Denied.device(code);
      case 413 -> Answer.Refused.tooLarge(code);
      case 406, 408, 429 -> new Answer.TryLater(code, retryAfter);
      default ->
          status >= 500 ? new Answer.Unavailable(code, retryAfter) : Answer.Refused.payload(code);
    };
  }
}
