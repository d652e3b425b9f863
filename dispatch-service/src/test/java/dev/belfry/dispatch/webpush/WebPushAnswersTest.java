package dev.belfry.dispatch.webpush;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.HttpCalls.Reply;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebPushAnswersTest {
  @ParameterizedTest(name = "{0} {1} is {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          201 | ''                                                   | Accepted
          202 | ''                                                   | Accepted
          301 | ''                                                   | Refused
          400 | {"reason": "BadTtl"}                                 | Refused
          400 | {"reason": "VapidPkHashMismatch"}                    | TokenDoubted
          401 | {"errno": 109, "message": "secret"}                  | TokenDoubted
          403 | the secret credentials do not correspond to the ones | TokenDoubted
          401 | ''                                                   | Denied
          403 | {"reason": "BadJwtToken"}                            | Denied
          403 | {"reason": "quotes https://example.com/secret"}      | Denied
          404 | ''                                                   | TokenGone
          410 | {"reason": "Unregistered"}                           | TokenGone
          413 | ''                                                   | Refused
          429 | ''                                                   | TryLater
          503 | ''                                                   | Unavailable
          """)
  void eachReplyHasItsReaction(int status, String body, String reaction) {
    Reply reply = new Reply(status, MultiMap.caseInsensitiveMultiMap(), Buffer.buffer(body));

    assertThat(WebPushAnswers.to(reply, Instant.EPOCH).toString())
        .startsWith(reaction)
        .doesNotContain("secret");
  }
}
