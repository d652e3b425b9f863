package dev.belfry.dispatch.apns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.Answer;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApnsAnswersTest {
  @ParameterizedTest
  @CsvSource({
    "400, BadDeviceToken,              TokenDoubted",
    "400, DeviceTokenNotForTopic,      TokenDoubted",
    "400, BadTopic,                    Denied",
    "400, MissingTopic,                Misconfigured",
    "400, TopicDisallowed,             Denied",
    "400, BadCollapseId,               Refused",
    "400, BadExpirationDate,           Refused",
    "400, BadMessageId,                Refused",
    "400, BadPriority,                 Refused",
    "400, InvalidPushType,             Refused",
    "400, DuplicateHeaders,            Refused",
    "400, MissingDeviceToken,          Refused",
    "400, PayloadEmpty,                Refused",
    "400, IdleTimeout,                 Unavailable",
    "403, UnrelatedKeyIdInToken,       Unavailable",
    "403, ExpiredProviderToken,        Misconfigured",
    "403, InvalidProviderToken,        Misconfigured",
    "403, MissingProviderToken,        Misconfigured",
    "403, BadEnvironmentKeyIdInToken,  Misconfigured",
    "403, BadCertificate,              Misconfigured",
    "403, BadCertificateEnvironment,   Misconfigured",
    "403, Forbidden,                   Denied",
    "403, NotYetInvented,              Denied",
    "404, BadPath,                     Refused",
    "405, MethodNotAllowed,            Refused",
    "413, PayloadTooLarge,             Refused",
    "410, Unregistered,                TokenGone",
    "410, ExpiredToken,                TokenGone",
    "410, ,                            Unavailable",
    "429, TooManyRequests,             TryLater",
    "429, TooManyProviderTokenUpdates, Unavailable",
    "500, InternalServerError,         Unavailable",
    "503, ServiceUnavailable,          Unavailable",
    "503, Shutdown,                    Unavailable",
    "502, ,                            Unavailable"
  })
  void classifies(int status, String reason, String answer) {
    assertThat(ApnsAnswers.classify(status, reason, null, true).getClass().getSimpleName())
        .isEqualTo(answer);
  }

  @Test
  void aGoneTokenKeepsApplesTimestamp() {
    Instant since = Instant.parse("2026-01-15T12:00:00Z");

    assertThat(ApnsAnswers.classify(410, "Unregistered", since, true))
        .isEqualTo(new Answer.TokenGone("Unregistered", since));
  }

  @Test
  void aFurtherTopicThatIsRefusedDoesNotPauseTheMainOne() {
    assertThat(ApnsAnswers.classify(400, "TopicDisallowed", null, false))
        .isEqualTo(new Answer.Refused("topic-refused", "TopicDisallowed"));
  }

  @ParameterizedTest
  @CsvSource({
    "IdleTimeout, true",
    "ExpiredProviderToken, true",
    "UnrelatedKeyIdInToken, true",
    "TooManyProviderTokenUpdates, false",
    ", false"
  })
  void someRefusalsCallForANewConnection(String reason, boolean reconnect) {
    assertThat(ApnsAnswers.blamesConnection(reason)).isEqualTo(reconnect);
  }
}
