package dev.belfry.dispatch.email;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a mail server's refusal means. Only its codes are kept: its prose quotes addresses. */
final class SmtpAnswers {
  private static final Pattern ENHANCED =
      Pattern.compile("(?:\\d{3}[ -])?([45]\\.\\d{1,3}\\.\\d{1,3})\\b");

  /** RFC 3463's codes for a mailbox that does not exist. */
  private static final Set<String> NO_MAILBOX =
      Set.of("5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10");

  private static final Set<Integer> LOGIN_REFUSED = Set.of(530, 534, 535, 538);

  /** The step of the exchange that was refused. */
  enum Step {
    SESSION,
    RECIPIENT,
    CONTENT
  }

  private SmtpAnswers() {}

  static Answer to(Step step, int reply, String text) {
    Matcher found = ENHANCED.matcher(text);
    String enhanced = found.lookingAt() ? found.group(1) : "";
    String code = ("SMTP " + reply + " " + enhanced).strip();
    if (reply < 500) {
      return step == Step.SESSION || reply == 421
          ? new Answer.Unavailable(code, Duration.ZERO)
          : new Answer.TryLater(code, Duration.ZERO);
    }
    if (enhanced.equals("5.3.4") || (reply == 552 && step != Step.RECIPIENT)) {
      return Answer.Refused.tooLarge(code);
    }
    if (step == Step.SESSION) {
      return new Answer.Misconfigured(code);
    }
    if (LOGIN_REFUSED.contains(reply)) {
      // A relay may ask for a login only for some recipients, or pass on their servers' replies.
      return Answer.Denied.device(code);
    }
    // A bare 550 may as well mean that we may not relay, which is no reason to lose the address.
    return step == Step.RECIPIENT && NO_MAILBOX.contains(enhanced)
        ? new Answer.TokenGone(code, null)
        : Answer.Refused.payload(code);
  }
}
