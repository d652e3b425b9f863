package dev.belfry.dispatch.email;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmtpAnswersTest {
  @ParameterizedTest(name = "{0} {1} is {2}")
  @CsvSource({
    "RECIPIENT, 550 5.1.1 <ada@example.com> is unknown, TokenGone",
    "RECIPIENT, 550-5.1.10 Recipient not found,         TokenGone",
    "RECIPIENT, 550 5.7.1 Relaying denied,              Refused",
    "RECIPIENT, 550 No,                                 Refused",
    "RECIPIENT, 552 5.2.2 Mailbox full,                 Refused",
    "RECIPIENT, 451 4.7.1 Greylisted,                   TryLater",
    "RECIPIENT, 421 4.3.2 Shutting down,                Unavailable",
    "RECIPIENT, 530 5.7.0 Authentication required,      Denied",
    "SESSION,   535 5.7.8 Bad credentials,              Misconfigured",
    "SESSION,   553 5.1.8 Sender not allowed,           Misconfigured",
    "SESSION,   454 4.7.0 Try again,                    Unavailable",
    "SESSION,   552 5.3.4 Too large,                    Refused",
    "CONTENT,   554 5.7.1 Spam,                         Refused",
    "CONTENT,   452 4.3.1 No room,                      TryLater"
  })
  void eachReplyHasItsReaction(SmtpAnswers.Step step, String reply, String reaction) {
    assertThat(SmtpAnswers.to(step, Integer.parseInt(reply.substring(0, 3)), reply).toString())
        .startsWith(reaction)
        .contains("SMTP " + reply.substring(0, 3))
        .doesNotContain("@");
  }
}
