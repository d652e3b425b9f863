package dev.belfry.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.simulator.credentials.Keys;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JDK's client uses ALPN, and Nimbus signs in JOSE's form. */
class ApnsRulesTest extends SimulatorTestBase {
  private static final String TOKEN = "ab".repeat(32);

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      apns-push-type=alert                                    | {} |
      apns-topic=com.example.demo.Clip                        | {} |
      apns-push-type=voip apns-topic=com.example.demo.voip    | {} |
      apns-push-type=background apns-priority=5 | {'aps':{'content-available':1}} |
      apns-push-type=background                 | {'aps':{'content-available':1}} | BadPriority
      apns-push-type=background apns-priority=5 | {'aps':{'content-available':1,'badge':1}} | InvalidPushType
      apns-push-type=liveactivity apns-topic=com.example.demo.push-type.liveactivity | {'aps':{'event':'end','timestamp':1}} |
      apns-push-type=liveactivity apns-topic=com.example.demo.push-type.liveactivity | {'aps':{'event':'start','timestamp':1}} | InvalidPushType
      apns-push-type=voip                                     | {} | BadTopic
      apns-topic=com.example.demo.voip                        | {} | BadTopic
      apns-topic=com.example.demon                            | {} | TopicDisallowed
      apns-topic=                                             | {} | MissingTopic
      apns-push-type=loud                                     | {} | InvalidPushType
      apns-priority=7                                         | {} | BadPriority
      apns-expiration=1790000000000                           | {} | BadExpirationDate
      apns-id=msg-1                                           | {} | BadMessageId
      apns-priority=10                                        | `` | PayloadEmpty
      """)
  void checksHeadersAgainstThePayload(String headers, String payload, String reason)
      throws Exception {
    assertThat(reason(push(TOKEN, headers, quoted(payload), jwtOf(app, 0)))).isEqualTo(reason);
  }

  @Test
  void countsLimitsInBytes() throws Exception {
    String jwt = jwtOf(app, 0);
    String voip = "apns-push-type=voip apns-topic=com.example.demo.voip";

    assertThat(reason(push(TOKEN, "", payloadOf(4096), jwt))).isNull();
    assertThat(reason(push(TOKEN, "", payloadOf(4097), jwt))).isEqualTo("PayloadTooLarge");
    assertThat(reason(push(TOKEN, voip, payloadOf(5120), jwt))).isNull();
    assertThat(reason(push(TOKEN, voip, payloadOf(5121), jwt))).isEqualTo("PayloadTooLarge");
    assertThat(reason(push(TOKEN, "", payloadOf(1_100_000), jwt))).isEqualTo("PayloadTooLarge");
    assertThat(reason(push(TOKEN, "apns-collapse-id=" + "c".repeat(64), "{}", jwt))).isNull();
    assertThat(reason(push(TOKEN, "apns-collapse-id=" + "c".repeat(65), "{}", jwt)))
        .isEqualTo("BadCollapseId");
  }

  @Test
  void takesHexTokensOfAnyEvenLength() throws Exception {
    String jwt = jwtOf(app, 0);

    assertThat(reason(push("ab".repeat(80), "", "{}", jwt))).isNull();
    assertThat(reason(push(TOKEN + "a", "", "{}", jwt))).isEqualTo("BadDeviceToken");
    assertThat(reason(push("zz".repeat(32), "", "{}", jwt))).isEqualTo("BadDeviceToken");
    assertThat(reason(push("", "", "{}", jwt))).isEqualTo("MissingDeviceToken");
  }

  @Test
  void checksTheJwt() throws Exception {
    Map<String, Object> settings = app.apnsSettings();
    String byAnotherKey =
        jwt(
            Keys.newP256().getPrivate(),
            (String) settings.get("key-id"),
            Map.of("iss", settings.get("team-id"), "iat", inMinutes(0)));

    assertThat(reason(push(TOKEN, "", "{}", byAnotherKey))).isEqualTo("InvalidProviderToken");
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, 10)))).isEqualTo("InvalidProviderToken");
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, -61)))).isEqualTo("ExpiredProviderToken");
    assertThat(reason(post(simulator.url(Port.APNS) + "/3/device/" + TOKEN, "{}")))
        .isEqualTo("MissingProviderToken");
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, -59)))).isNull();
  }

  @Test
  void tiesAConnectionToItsFirstJwt() throws Exception {
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, 0)))).isNull();
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, -1))))
        .isEqualTo("TooManyProviderTokenUpdates");
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(simulator.app("other"), 0))))
        .isEqualTo("UnrelatedKeyIdInToken");
    simulator.apns().expireJwts("demo");
    assertThat(reason(push(TOKEN, "", "{}", jwtOf(app, -2)))).isNull();
  }

  private static String payloadOf(int bytes) {
    return quoted("{'a':'é" + "x".repeat(bytes - 10) + "'}");
  }

  private static String jwtOf(SimulatedApp signer, int minutesAhead) throws Exception {
    Map<String, Object> settings = signer.apnsSettings();
    return jwt(
        Keys.privateKey("EC", read(settings.get("key-file"))),
        (String) settings.get("key-id"),
        Map.of("iss", settings.get("team-id"), "iat", inMinutes(minutesAhead)));
  }

  private static HttpRequest.Builder push(
      String token, String headers, String payload, String jwt) {
    return withHeaders(
            post(simulator.url(Port.APNS) + "/3/device/" + token, payload),
            "apns-topic=com.example.demo " + headers)
        .header("authorization", "bearer " + jwt);
  }

  private String reason(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response = send(request);
    return response.statusCode() == 200 ? null : json(response).path("reason").asText();
  }
}
