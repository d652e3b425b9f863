package dev.belfry.dispatch.sms;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwilioAnswersTest {
  @ParameterizedTest(name = "{0} {1} is {2}")
  @CsvSource({
    "201, 0,     Accepted",
    "302, 0,     Misconfigured",
    "400, 21211, TokenGone",
    "400, 21610, TokenGone",
    "400, 21212, Denied",
    "400, 21408, Refused",
    "400, 21611, Unavailable",
    "400, 21617, Refused",
    "401, 20003, Misconfigured",
    "404, 20404, Misconfigured",
    "429, 20429, Unavailable",
    "502, 0,     Unavailable"
  })
  void eachErrorHasItsReaction(int status, int error, String reaction) {
    assertThat(TwilioAnswers.to(status, error, Duration.ZERO).getClass().getSimpleName())
        .isEqualTo(reaction);
  }
}
