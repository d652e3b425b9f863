package dev.belfry.system.devices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SystemTest
class AuthenticationTest {
  private final Belfry belfry;
  private final String user = Names.unique("user");
  private final String devices = "/v1/devices?user=" + user;

  AuthenticationTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @Test
  void aStrangerIsToldHowToAuthenticate() {
    Reply reply = belfry.anonymous().get(devices);

    Devices.assertRefused(reply, 401, "Authorization");
    assertThat(reply.header("WWW-Authenticate")).isEqualTo("Bearer");
    assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
  }

  @Test
  void bothKeysOfARotationAndTheAdminKeyActOnTheSameApp() {
    Phone phone = belfry.app("devices-keys").register(user, Provider.FCM);

    assertThat(
            List.of(
                belfry.anonymous().bearer("devices-key-being-retired"),
                belfry.anonymous().bearer("devices-key-taking-over"),
                belfry.admin("devices-keys")))
        .allMatch(caller -> Devices.tokens(caller, user).equals(List.of(phone.token())));
    Devices.assertRefused(belfry.admin().get(devices), 400, "Belfry-App");
  }

  @Test
  void anExpiredJwtIsRefused() {
    AppClient app = belfry.app("devices");
    String expired = app.userToken(Map.of("sub", user, "exp", Instant.now().getEpochSecond() - 60));

    assertThat(app.asUser(user).bearer(expired).get(devices).expect(401).path("detail").asText())
        .contains("Expired");
  }

  @Test
  void aUserCanNeverSendNotEvenToThemselves() {
    AppClient app = belfry.app("devices");
    Phone phone = app.register(user, Provider.APNS);
    String notification = "{'to': {'users': ['%s']}, 'body': 'Forged'}".formatted(user);
    Api own = app.asUser(user);

    own.post("/v1/notifications", notification).expect(403);
    own.post("/v1/notifications", "[" + notification + "]").expect(403);
    own.post("/--/api/v2/push/send", Map.of("to", phone.token(), "body", "Forged"))
        .expect(401, 403);
    own.post("/v1/dead-letters/replay", Map.of()).expect(403);

    app.awaitOutcome(Devices.greetUser(app, user), Status.ACCEPTED);
    assertThat(phone.pushes()).singleElement().matches(push -> !push.body().contains("Forged"));
  }

  @Test
  void aUserWhoCallsTooOftenMustWaitAndNobodyElse() {
    AppClient app = belfry.app("devices-rationed");
    Api own = app.asUser(user);

    // Twice the allowance and one more pass it even if a minute ends between them.
    List<Reply> refused =
        Stream.generate(() -> own.get(devices))
            .limit(7)
            .filter(each -> each.status() != 200)
            .toList();

    assertThat(refused).extracting(Reply::status).isNotEmpty().containsOnly(429);
    assertThat(Integer.valueOf(refused.get(0).header("Retry-After"))).isBetween(1, 60);
    app.asUser(Names.unique("other")).get("/v1/devices").expect(200);
    app.get(devices).expect(200);
  }

  @Test
  void anIdentityProvidersJwtIsCheckedWithItsPublishedKey()
      throws IOException, GeneralSecurityException {
    KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
    KeyPair key = rsa.generateKeyPair();
    String modulus = base64(((RSAPublicKey) key.getPublic()).getModulus().toByteArray());
    byte[] keys =
        Documents.bytes("{'keys': [{'kty': 'RSA', 'e': 'AQAB', 'n': '%s'}]}".formatted(modulus));
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), belfry.port("devices-jwks")),
            0);
    server.createContext(
        "/keys",
        exchange -> {
          exchange.sendResponseHeaders(200, keys.length);
          exchange.getResponseBody().write(keys);
          exchange.close();
        });
    server.start();
    try {
      signedIn(key, "login", "push").get(devices).expect(200);
      signedIn(key, "elsewhere", "push").get(devices).expect(401);
      signedIn(key, "login", "shop").get(devices).expect(401);
      signedIn(rsa.generateKeyPair(), "login", "push").get(devices).expect(401);
    } finally {
      server.stop(0);
    }
  }

  private Api signedIn(KeyPair key, String issuer, String audience)
      throws GeneralSecurityException {
    long expiry = Instant.now().getEpochSecond() + 3600;
    String signed =
        base64(Documents.bytes("{'alg': 'RS256'}"))
            + "."
            + base64(
                Documents.bytes(
                    Map.of("sub", user, "iss", issuer, "aud", audience, "exp", expiry)));
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initSign(key.getPrivate());
    signature.update(signed.getBytes(UTF_8));
    String jwt = signed + "." + base64(signature.sign());
    return belfry.anonymous().bearer(jwt).with("Belfry-App", "devices-keys");
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
