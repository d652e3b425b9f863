package dev.belfry.dispatch.sms;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.util.Set;

/** What Twilio's answers mean. Only their codes are kept: their messages quote phone numbers. */
final class TwilioAnswers {
  /** Not a number, has answered STOP, and not a mobile. */
  private static final Set<Integer> UNREACHABLE = Set.of(21211, 21610, 21614);

  /** The sender is malformed or missing, which may hold only for the recipient's country. */
  private static final Set<Integer> BAD_SENDER = Set.of(21212, 21603);

  private static final int QUEUE_FULL = 21611;
  private static final int TOO_LONG = 21617;

  private TwilioAnswers() {}

  /** The error is 0 if the body named none. */
  static Answer to(int status, int error, Duration retryAfter) {
    if (status / 100 == 2) {
      return Answer.ACCEPTED;
    }
    String code = error == 0 ? "HTTP " + status : Integer.toString(error);
    if (UNREACHABLE.contains(error)) {
      return new Answer.TokenGone(code, null);
    }
    if (status >= 500 || status == 408 || status == 429 || error == QUEUE_FULL) {
      return new Answer.Unavailable(code, retryAfter);
    }
    if (BAD_SENDER.contains(error)) {
      return Answer.Denied.device(code);
    }
    if (status < 400 || status == 401 || status == 404) {
      return new Answer.Misconfigured(code);
    }
    return error == TOO_LONG ? Answer.Refused.tooLarge(code) : Answer.Refused.payload(code);
  }
}
