package dev.belfry.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.simulator.credentials.Keys;
import dev.belfry.simulator.webpush.Subscription;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpRequest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sends the example of RFC 8291, section 5, to a subscription that holds the example's keys. */
class WebPushTest extends SimulatorTestBase {
  private static final String RECEIVER_PRIVATE = "q1dXpw3UpT5VOmu_cf_v6ih07Aems3njxI-JWgLcM94";
  private static final String RECEIVER_PUBLIC =
      "BCVxsr7N_eNgVRqvHtD0zTZsEc6-VV-JvLexhqUzORcxaOzi6-AYWXvTBHm4bjyPjs7Vd8pZGH6SRpkNtoIAiw4";
  private static final String AUTH = "BTBZMqHH6r4Tts7J_aSIgg";
  private static final String BODY =
      "DGv6ra1nlYgDCS1FRnbzlwAAEABBBP4z9KsN6nGRTbVYI_c7VJSPQTBtkgcy27mlmlMoZIIgDll6e3vCYLocInmYWAmS6TlzAC8wEqKK6PBru3jl7A_yl95bQpu6cVPTpK4Mqgkf1CXztLVBSt2Ks3oZwbuwXPXLWyouBWLVWGNWQexSgSxsj_Qulcy4a-fN";

  private final String endpoint =
      simulator.url(Port.WEB_PUSH)
          + "/push/demo/"
          + Keys.base64Url(bytes(RECEIVER_PRIVATE, RECEIVER_PUBLIC, AUTH));

  @Test
  void decryptsTheExample() throws Exception {
    assertThat(send(push(endpoint, bytes(BODY), "", Map.of())).statusCode()).isEqualTo(201);

    assertThat(journal.awaitAccepted(endpoint).body())
        .isEqualTo("When I grow up, I want to be a watermelon");
  }

  @Test
  void aNewSubscriptionHasItsOwnKeys() throws Exception {
    Subscription subscription = simulator.webPush().subscribe("demo");
    byte[] secrets = bytes(subscription.endpoint().replaceAll(".*/", ""));

    assertThat(secrets).endsWith(bytes(subscription.p256dh(), subscription.auth()));
    assertThat(send(push(subscription.endpoint(), new byte[0], "", Map.of())).statusCode())
        .isEqualTo(201);
    assertThat(send(push(subscription.endpoint(), bytes(BODY), "", Map.of())).body())
        .contains("cannot be decrypted");
    assertThat(send(push(subscription.endpoint(), new byte[4097], "", Map.of())).statusCode())
        .isEqualTo(413);
  }

  @ParameterizedTest
  @CsvSource({
    "ttl=, BadTtl",
    "ttl=-1, BadTtl",
    "urgency=urgent, BadUrgency",
    "topic=a:b, BadWebPushTopic",
    "content-encoding=aesgcm, BadWebPushRequest",
    "authorization=none, BadAuthorizationHeader"
  })
  void checksHeaders(String header, String reason) throws Exception {
    assertThat(json(send(push(endpoint, bytes(BODY), header, Map.of()))).path("reason").asText())
        .isEqualTo(reason);
  }

  @Test
  void checksVapid() throws Exception {
    List<Map<String, Object>> wrongClaims =
        List.of(
            Map.of("aud", endpoint),
            Map.of("sub", "ops"),
            Map.of("exp", inMinutes(25 * 60)),
            Map.of("exp", inMinutes(-1)));
    for (Map<String, Object> claims : wrongClaims) {
      assertThat(send(push(endpoint, bytes(BODY), "", claims)).body())
          .as("%s", claims)
          .contains("BadJwtToken");
    }
    String ofAnotherApp = simulator.webPush().subscribe("other").endpoint();
    assertThat(send(push(ofAnotherApp, new byte[0], "", Map.of())).body())
        .contains("BadVapidPublicKey");
  }

  private static HttpRequest.Builder push(
      String url, byte[] body, String headers, Map<String, Object> changedClaims) throws Exception {
    Map<String, Object> settings = app.webPushSettings();
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "aud",
                simulator.url(Port.WEB_PUSH),
                "sub",
                settings.get("subject"),
                "exp",
                inMinutes(60)));
    claims.putAll(changedClaims);
    String jwt = jwt(Keys.fromScalar(bytes((String) settings.get("private-key"))), null, claims);
    return withHeaders(
        post(url, body)
            .header("authorization", "vapid t=" + jwt + ", k=" + settings.get("public-key")),
        "ttl=60 content-encoding=aes128gcm " + headers);
  }

  private static byte[] bytes(String... base64Url) {
    var joined = new ByteArrayOutputStream();
    Arrays.stream(base64Url).map(Base64.getUrlDecoder()::decode).forEach(joined::writeBytes);
    return joined.toByteArray();
  }
}
