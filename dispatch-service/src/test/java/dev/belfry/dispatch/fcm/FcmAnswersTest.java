package dev.belfry.dispatch.fcm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FcmAnswersTest {
  private static final Duration NONE = Duration.ZERO;

  @ParameterizedTest
  @CsvSource({
    "404, UNREGISTERED,           TokenGone,     false",
    "404, ,                       Denied,        false",
    "400, INVALID_ARGUMENT,       Refused,       false",
    "403, SENDER_ID_MISMATCH,     TokenDoubted,  false",
    "401, THIRD_PARTY_AUTH_ERROR, Refused,       false",
    "401, APNS_AUTH_ERROR,        Refused,       false",
    "401, ,                       Misconfigured, true",
    "403, ,                       Misconfigured, true",
    "401, UNSPECIFIED_ERROR,      Misconfigured, true",
    "429, QUOTA_EXCEEDED,         Unavailable,   false",
    "500, INTERNAL,               Unavailable,   false",
    "503, UNAVAILABLE,            Unavailable,   false",
    "503, UNSPECIFIED_ERROR,      Unavailable,   false",
    "302, ,                       Unavailable,   false"
  })
  void classifies(int status, String code, String answer, boolean renewsAccessToken) {
    JsonNode body = error(code, "", null);

    assertThat(FcmAnswers.classify(status, body, NONE).getClass().getSimpleName())
        .isEqualTo(answer);
    assertThat(FcmAnswers.blamesAccessToken(status, body)).isEqualTo(renewsAccessToken);
  }

  @ParameterizedTest
  @CsvSource({
    "Request contains an invalid argument.,                        message.token,       gone",
    "The registration token is not a valid FCM registration token, ,                    gone",
    "Invalid registration token,                                   ,                    gone",
    "Invalid value: invalid registration token,                    message.data,        payload-refused",
    "Invalid value,                                                message.android.ttl, payload-refused",
    "Android message is too big,                                   ,                    payload-too-large"
  })
  void anInvalidArgumentCostsTheTokenOnlyIfItNamesIt(String message, String field, String verdict) {
    Answer answer = FcmAnswers.classify(400, error("INVALID_ARGUMENT", message, field), NONE);

    if (verdict.equals("gone")) {
      assertThat(answer).isEqualTo(new Answer.TokenGone("INVALID_ARGUMENT", null));
    } else {
      assertThat(((Answer.Refused) answer).reason()).isEqualTo(verdict);
      assertThat(((Answer.Refused) answer).code()).doesNotContain(message);
    }
  }

  @ParameterizedTest
  @CsvSource({"429, PT0S, PT1M", "429, PT5S, PT5S", "503, PT0S, PT0S", "502, PT2M, PT2M"})
  void waitsAsAskedAndAMinuteForAQuota(int status, Duration asked, Duration wait) {
    assertThat(FcmAnswers.classify(status, Json.mapper().missingNode(), asked))
        .isEqualTo(new Answer.Unavailable("HTTP " + status, wait));
  }

  private static JsonNode error(String code, String message, String field) {
    ObjectNode body = Json.object();
    ArrayNode details = body.putObject("error").put("message", message).putArray("details");
    if (code != null) {
      details
          .addObject()
          .put("@type", "type.googleapis.com/google.firebase.fcm.v1.FcmError")
          .put("errorCode", code);
    }
    if (field != null) {
      details.addObject().putArray("fieldViolations").addObject().put("field", field);
    }
    return body;
  }
}
