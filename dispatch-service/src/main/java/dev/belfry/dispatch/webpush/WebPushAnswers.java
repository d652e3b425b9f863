package dev.belfry.dispatch.webpush;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a push service's answer means. An endpoint is whatever a user registered, so no one user may
 * pause the app's credential: its key counts as wrong once several users' endpoints in a row refuse
 * it.
 */
final class WebPushAnswers {
  static final int REFUSALS_TO_BELIEVE = 5;
  private static final Pattern REASON = Pattern.compile("[A-Za-z]{1,40}");

  /** The users whose endpoints have refused the key since any endpoint last took it. */
  private final Set<String> refusing = new HashSet<>();

  /** Apple's service gives a {@code reason}. Others give prose, which is left out. */
  synchronized Answer to(String owner, int status, String reason, Duration retryAfter) {
    if (status / 100 == 2) {
      refusing.clear();
      return Answer.ACCEPTED;
    }
    String code = "HTTP " + status + (REASON.matcher(reason).matches() ? " " + reason : "");
    if (reason.equals("VapidPkHashMismatch")) {
      return new Answer.TokenDoubted(reason);
    }
    return switch (status) {
      case 404, 410 -> new Answer.TokenGone(code, null);
      case 401, 403 -> keyRefused(owner, code);
      case 413 -> Answer.Refused.tooLarge(code);
      case 406, 408, 429 -> new Answer.TryLater(code, retryAfter);
      default ->
          status >= 500 ? new Answer.Unavailable(code, retryAfter) : Answer.Refused.payload(code);
    };
  }

  private Answer keyRefused(String owner, String code) {
    if (refusing.size() < REFUSALS_TO_BELIEVE) {
      refusing.add(owner);
    }
    return refusing.size() < REFUSALS_TO_BELIEVE
        ? new Answer.TryLater(code, Duration.ZERO)
        : new Answer.Misconfigured(code);
  }
}
