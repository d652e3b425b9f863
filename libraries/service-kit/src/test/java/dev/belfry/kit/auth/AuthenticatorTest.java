package dev.belfry.kit.auth;

import static dev.belfry.kit.auth.Identity.ANN;
import static dev.belfry.kit.auth.Identity.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeyLengthException;
import com.nimbusds.jose.crypto.MACSigner;
import dev.belfry.settings.SettingsLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticatorTest {
  private static final String SHOP_SECRET = "s".repeat(64);
  private static final String BANK_SECRET = "b".repeat(64);

  private Instant now = Instant.EPOCH;
  private Authenticator authenticator;

  @BeforeEach
  void configure(@TempDir Path folder) throws IOException {
    String settings =
        """
        belfry:
          admin-key: admin-key-0123456789
          default-app: shop
          apps:
            shop:
              api-key: [old-key-0123456789, new-key-0123456789]
              user-tokens: { secret: %s, requests-per-minute: 3 }
            bank:
              api-key: bank-key-0123456789
              user-tokens: { secret: %s, issuer: login, audience: push }
            kiosk:
              api-key: kiosk-key-0123456789
        """
            .formatted(SHOP_SECRET, BANK_SECRET);
    Path file = Files.writeString(folder.resolve("belfry.yaml"), settings);
    InstantSource time = () -> now;
    authenticator =
        new Authenticator(SettingsLoader.load(file, Map.of()), time.withZone(ZoneOffset.UTC));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Bearer old-key-0123456789", "bearer  new-key-0123456789 "})
  void everyKeyInAnAppsListIsItsBackend(String header) {
    assertThat(authenticator.authenticate(header, null))
        .isInstanceOfSatisfying(
            Caller.Backend.class, backend -> assertThat(backend.app().name()).isEqualTo("shop"));
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "",
        "Bearer ",
        "old-key-0123456789",
        "Bearer old-key",
        "Basic YTpi",
        "Bearer a.b.c"
      })
  void anythingElseIsAStranger(String header) {
    assertThat(refusal(() -> authenticator.authenticate(header, null)).status()).isEqualTo(401);
  }

  @Test
  void anApiKeyCannotNameAnotherApp() {
    assertThat(refusal(() -> bearer("bank-key-0123456789", "shop")).status()).isEqualTo(403);
  }

  @Test
  void theAdminActsOnTheAppThatIsNamed() {
    assertThat(((Caller.Admin) bearer("admin-key-0123456789", "bank")).named().name())
        .isEqualTo("bank");
    assertThatThrownBy(() -> bearer("admin-key-0123456789", "nowhere"))
        .hasMessage("Belfry-App names an unknown app");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "valid                   | shop | 'sub':'ann','exp':1060                              | ann",
        "a number for a user     | shop | 'sub':42,'exp':1060                                 | 42",
        "expired within the skew | shop | 'sub':'ann','exp':997                               | ann",
        "expired                 | shop | 'sub':'ann','exp':990                               |",
        "not valid yet           | shop | 'sub':'ann','exp':1060,'nbf':1030                   |",
        "no expiry               | shop | 'sub':'ann'                                         |",
        "no user                 | shop | 'exp':1060                                          |",
        "an empty user           | shop | 'sub':'','exp':1060                                 |",
        "issuer and audience     | bank | 'sub':'ann','exp':1060,'iss':'login','aud':'push'   | ann",
        "among its audiences     | bank | 'sub':'a','exp':1060,'iss':'login','aud':['x','push'] | a",
        "another issuer          | bank | 'sub':'ann','exp':1060,'iss':'other','aud':'push'   |",
        "no issuer               | bank | 'sub':'ann','exp':1060,'aud':'push'                 |",
        "another audience        | bank | 'sub':'ann','exp':1060,'iss':'login','aud':'other'  |",
        "no audience             | bank | 'sub':'ann','exp':1060,'iss':'login'                |"
      })
  void checksAUsersClaims(String name, String app, String claims, String user) {
    now = Instant.ofEpochSecond(1000);
    String secret = app.equals("shop") ? SHOP_SECRET : BANK_SECRET;
    String jwt = jwt(JWSAlgorithm.HS256, secret, "{" + claims + "}");

    if (user == null) {
      assertThat(refusal(() -> bearer(jwt, app)).status()).isEqualTo(401);
    } else {
      assertThat(((Caller.User) bearer(jwt, app)).user()).isEqualTo(user);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bank", "kiosk", "nowhere"})
  void aJwtIsGoodForItsOwnAppOnly(String app) {
    String jwt =
        jwt(JWSAlgorithm.HS256, SHOP_SECRET, "{'sub':'ann','exp':60,'iss':'login','aud':'push'}");

    assertThat(bearer(jwt, "shop")).isInstanceOf(Caller.User.class);
    assertThat(refusal(() -> bearer(jwt, app)).status()).isEqualTo(401);
  }

  @Test
  void aStrangerCannotTellWhichAppsExist() {
    String forged = jwt(JWSAlgorithm.HS256, "x".repeat(64), ANN);
    Set<String> answers = new HashSet<>();
    for (String credential :
        List.of("a.b.c", "..", "word", forged, forged.replaceAll("\\..*\\.", ".YQ."))) {
      for (String app : List.of("shop", "kiosk", "nowhere")) {
        answers.add(refusal(() -> bearer(credential, app)).getMessage());
      }
    }

    assertThat(answers).hasSize(1);
  }

  @Test
  void onlyHs256WithTheSecretWillDo() {
    String[] parts = jwt(JWSAlgorithm.HS256, SHOP_SECRET, ANN).split("\\.", -1);
    String none =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));
    String bob =
        jwt(JWSAlgorithm.HS256, BANK_SECRET, ANN.replace("ann", "bob")).split("\\.", -1)[1];

    assertThat(
            List.of(
                jwt(JWSAlgorithm.HS512, SHOP_SECRET, ANN),
                none + "." + parts[1] + ".",
                none + "." + parts[1] + "." + parts[2],
                parts[0] + "." + bob + "." + parts[2]))
        .allMatch(jwt -> refusal(() -> bearer(jwt, "shop")).status() == 401);
  }

  @Test
  void eachUserHasAnAllowanceThatRenewsEveryMinute() {
    String ann = jwt(JWSAlgorithm.HS256, SHOP_SECRET, ANN);
    String forged = jwt(JWSAlgorithm.HS256, BANK_SECRET, ANN);
    now = Instant.ofEpochSecond(45);
    for (int call = 0; call < 3; call++) {
      refusal(() -> bearer(forged, null));
      bearer(ann, null);
    }

    assertThat(refusal(() -> bearer(ann, null)).status()).isEqualTo(429);
    assertThat(bearer(jwt(JWSAlgorithm.HS256, SHOP_SECRET, ANN.replace("ann", "bob")), null))
        .isInstanceOf(Caller.User.class);
    now = Instant.ofEpochSecond(60);
    assertThat(bearer(ann, null)).isInstanceOf(Caller.User.class);
  }

  private Caller bearer(String credential, String app) {
    return authenticator.authenticate("Bearer " + credential, app);
  }

  private static String jwt(JWSAlgorithm algorithm, String secret, String claims) {
    try {
      return Identity.sign(new JWSHeader(algorithm), new MACSigner(secret), claims);
    } catch (KeyLengthException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
