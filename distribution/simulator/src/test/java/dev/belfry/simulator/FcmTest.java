package dev.belfry.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.fcm.Fcm;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.wire.Json;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FcmTest extends SimulatorTestBase {
  private final Fcm fcm = simulator.fcm();
  private final String token = fcm.newToken();
  private String accessToken;

  @BeforeEach
  void signIn() throws Exception {
    accessToken = grant(Map.of()).path("access_token").asText();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'token':'t','data':{'fromUser':'1'},'android':{'ttl':'0s','priority':'high'} | 200 |
      'fid':'fAAAAAAAAAAAAAAAAAAAAA','android':{'notification':{'channelId':'a'}}  | 200 |
      'fid':'short'                                       | 404 |
      'token':'not a token'                               | 400 | message.token
      'token':'t','topic':'news'                          | 400 | message
      'token':'t','data':{'id':21465}                     | 400 | message.data[id]
      'token':'t','data':{'n':null}                       | 400 | message.data[n]
      'token':'t','data':{'from':'x'}                     | 400 | message.data
      'token':'t','android':{'data':{'google.x':'x'}}     | 400 | message.android.data
      'token':'t','notification':{'sound':'x'}            | 400 | message.notification
      'token':'t','android':{'ttl':60}                    | 400 | message.android.ttl
      'token':'t','android':{'ttl':'2419201s'}            | 400 | message.android.ttl
      'token':'t','android':{'priority':'urgent'}         | 400 | message.android.priority
      'token':'t','apns':{'headers':{'apns-priority':10}} | 400 | message.apns.headers[apns-priority]
      """)
  void checksTheMessage(String fields, int status, String blamed) throws Exception {
    HttpResponse<String> response = send(message(fields));

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(json(response).findPath("field").textValue()).isEqualTo(blamed);
  }

  @Test
  void countsKeysAndValuesTowardsTheSize() throws Exception {
    assertThat(send(message("'token':'t','data':{'ab':'" + "é".repeat(2047) + "'}")).statusCode())
        .isEqualTo(200);
    assertThat(send(message("'token':'t','data':{'abc':'" + "é".repeat(2047) + "'}")).body())
        .contains("INVALID_ARGUMENT", "too big");
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP_1_1", "HTTP_2"})
  void playsASequenceOfFaults(HttpClient.Version version) throws Exception {
    http = client(version);
    fcm.forToken(token)
        .next(
            Fault.status(429, "QUOTA_EXCEEDED").retryAfter(Duration.ofSeconds(7)),
            Fault.htmlBadGateway(),
            Fault.status(400, "INVALID_TOKEN"),
            Fault.reset());

    HttpResponse<String> throttled = push();
    assertThat(throttled.version()).isEqualTo(version);
    assertThat(throttled.headers().firstValue("retry-after")).contains("7");
    assertThat(json(throttled).at("/error/status").asText()).isEqualTo("RESOURCE_EXHAUSTED");
    assertThat(json(throttled).at("/error/details/0/errorCode").asText())
        .isEqualTo("QUOTA_EXCEEDED");
    assertThat(push().body()).startsWith("<!DOCTYPE html>");
    assertThat(push().body()).contains("INVALID_ARGUMENT", "message.token");
    assertThatThrownBy(this::push).isInstanceOf(IOException.class);
    assertThat(json(push()).path("name").asText()).startsWith("projects/simulated-demo/messages/");
    assertThat(journal.received(token))
        .extracting(Received::status)
        .containsExactly(429, 502, 400, 0, 200);
  }

  @Test
  void checksTheAssertion() throws Exception {
    assertThat(grant(Map.of("aud", simulator.url(Port.FCM))).path("error").asText())
        .isEqualTo("invalid_grant");
    assertThat(grant(Map.of("exp", inMinutes(120))).path("error").asText())
        .isEqualTo("invalid_grant");
    assertThat(grant(Map.of("scope", "email")).path("error").asText()).isEqualTo("invalid_scope");
    JsonNode other =
        Json.parse(read(simulator.app("other").fcmSettings().get("service-account-file")));
    assertThat(
            grant(Map.of("iss", other.path("client_email").asText()))
                .path("error_description")
                .asText())
        .contains("Signature");
    assertThat(fcm.counts("demo").authTokens()).isEqualTo(1);
  }

  @Test
  void accessTokensExpireAndKeysAreRevoked() throws Exception {
    fcm.expireAccessTokens("demo");
    assertThat(push().statusCode()).isEqualTo(401);
    signIn();
    assertThat(push().statusCode()).isEqualTo(200);

    app.revoke(Credential.FCM);
    assertThat(push().statusCode()).isEqualTo(401);
    assertThat(grant(Map.of()).path("error").asText()).isEqualTo("invalid_grant");
  }

  @Test
  void refusesAnotherAppsToken() throws Exception {
    fcm.declare(token, "other");

    assertThat(push().body()).contains("SENDER_ID_MISMATCH");
  }

  private JsonNode grant(Map<String, Object> changedClaims) throws Exception {
    JsonNode file = Json.parse(read(app.fcmSettings().get("service-account-file")));
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "iss",
                file.path("client_email").asText(),
                "aud",
                "https://oauth2.googleapis.com/token",
                "scope",
                "https://www.googleapis.com/auth/firebase.messaging",
                "iat",
                inMinutes(0),
                "exp",
                inMinutes(60)));
    claims.putAll(changedClaims);
    String assertion =
        jwt(
            Keys.privateKey("RSA", file.path("private_key").asText()),
            file.path("private_key_id").asText(),
            claims);
    return json(
        send(
            form(
                file.path("token_uri").asText(),
                "grant_type=urn%3Aietf%3Aparams%3Aoauth%3Agrant-type%3Ajwt-bearer&assertion="
                    + assertion)));
  }

  private HttpResponse<String> push() throws Exception {
    return send(message("'token':'" + token + "'"));
  }

  private HttpRequest.Builder message(String fields) {
    return post(
            simulator.url(Port.FCM) + "/v1/projects/simulated-demo/messages:send",
            quoted("{'message':{" + fields + "}}"))
        .header("authorization", "Bearer " + accessToken);
  }
}
