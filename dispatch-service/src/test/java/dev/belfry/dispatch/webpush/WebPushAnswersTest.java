package dev.belfry.dispatch.webpush;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebPushAnswersTest {
  private final WebPushAnswers answers = new WebPushAnswers();

  @ParameterizedTest(name = "{0} {1} is {2}")
  @CsvSource({
    "201, '',                  Accepted",
    "202, '',                  Accepted",
    "301, '',                  Refused",
    "400, BadTtl,              Refused",
    "400, VapidPkHashMismatch, TokenDoubted",
    "404, '',                  TokenGone",
    "410, Unregistered,        TokenGone",
    "413, '',                  Refused",
    "429, '',                  TryLater",
    "503, '',                  Unavailable"
  })
  void eachStatusHasItsReaction(int status, String reason, String reaction) {
    assertThat(answers.to("d", status, reason, Duration.ZERO).getClass().getSimpleName())
        .isEqualTo(reaction);
  }

  @Test
  void theKeyIsBlamedOnlyWhenSeveralEndpointsInARowRefuseIt() {
    for (int again = 0; again < 20; again++) {
      assertThat(refusalBy("stale")).isInstanceOf(Answer.TryLater.class);
    }
    for (int other = 2; other < WebPushAnswers.REFUSALS_TO_BELIEVE; other++) {
      assertThat(refusalBy("d" + other)).isInstanceOf(Answer.TryLater.class);
    }
    assertThat(refusalBy("last")).isEqualTo(new Answer.Misconfigured("HTTP 403"));

    answers.to("good", 201, "", Duration.ZERO);
    assertThat(refusalBy("last")).isInstanceOf(Answer.TryLater.class);
  }

  private Answer refusalBy(String device) {
    return answers.to(
        device, 403, "prose that quotes https://push.example.com/secret", Duration.ZERO);
  }
}
