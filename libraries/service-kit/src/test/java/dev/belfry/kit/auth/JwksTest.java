package dev.belfry.kit.auth;

import static dev.belfry.kit.auth.Identity.ANN;
import static dev.belfry.kit.auth.Identity.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpServer;
import dev.belfry.kit.http.Problem;
import dev.belfry.settings.UserTokenSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JwksTest {
  private final AtomicInteger fetches = new AtomicInteger();
  private volatile List<JWK> published = List.of();
  private volatile int status = 200;
  private volatile CompletableFuture<Boolean> speaks = CompletableFuture.completedFuture(true);
  private HttpServer server;
  private UserTokens tokens;

  @BeforeEach
  void serveKeys() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          fetches.incrementAndGet();
          speaks.join();
          byte[] keys = new JWKSet(published).toString().getBytes(UTF_8);
          exchange.sendResponseHeaders(status, keys.length);
          exchange.getResponseBody().write(keys);
          exchange.close();
        });
    server.start();
    URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/keys");
    tokens = new UserTokens(new UserTokenSettings(null, url, null, null, 100), Identity.CLOCK);
  }

  @AfterEach
  void stop() {
    speaks.complete(true);
    server.stop(0);
  }

  @Test
  void takesRsaAndEcKeysFromOneFetchAndNeverAsSecrets() throws JOSEException {
    RSAKey rsa = new RSAKeyGenerator(2048).keyID("rsa").generate();
    ECKey ec = key("ec");
    published = List.of(rsa, ec);
    String signed = Identity.sign(header(JWSAlgorithm.RS256, rsa), new RSASSASigner(rsa), ANN);
    MACSigner publicKeyAsSecret = new MACSigner(rsa.toPublicKey().getEncoded());
    String confused = Identity.sign(header(JWSAlgorithm.HS256, rsa), publicKeyAsSecret, ANN);

    assertThat(tokens.admit(signed)).isEqualTo("ann");
    assertThat(tokens.admit(jwt(ec))).isEqualTo("ann");
    assertThat(refusal(() -> tokens.admit(confused)).status()).isEqualTo(401);
    assertThat(fetches).hasValue(1);
  }

  @Test
  void aNewKeyIsFetchedWhenItIsFirstUsed() throws JOSEException {
    ECKey before = key("before");
    ECKey after = key("after");
    published = List.of(before);
    String old = jwt(before);
    tokens.admit(old);

    published = List.of(after);

    assertThat(tokens.admit(jwt(after))).isEqualTo("ann");
    assertThat(refusal(() -> tokens.admit(old)).status()).isEqualTo(401);
  }

  @Test
  void strangersKeysAreRefusedWithoutAFetchForEach() throws JOSEException {
    ECKey known = key("known");
    published = List.of(known);

    for (String id : List.of("known", "a", "b", "c", "d", "e")) {
      String forged = jwt(key(id));
      assertThat(refusal(() -> tokens.admit(forged)).status()).isEqualTo(401);
    }

    assertThat(fetches).hasValueLessThanOrEqualTo(2);
    assertThat(tokens.admit(jwt(known))).isEqualTo("ann");
  }

  /** An app takes a 401 for a reason to sign its user out. */
  @Test
  void anOutageIsNeverBlamedOnTheToken() throws JOSEException {
    status = 500;
    String jwt = jwt(key("any"));

    for (int call = 0; call < 5; call++) {
      assertThat(refusal(() -> tokens.admit(jwt)).status()).isEqualTo(503);
    }
  }

  @Test
  void knownKeysGoOnWorkingThroughAnOutage() throws JOSEException {
    ECKey known = key("known");
    published = List.of(known);
    tokens.admit(jwt(known));
    String unknown = jwt(key("unknown"));

    status = 500;
    refusal(() -> tokens.admit(unknown));

    assertThat(fetches).hasValue(2);
    assertThat(tokens.admit(jwt(known))).isEqualTo("ann");
  }

  @Test
  void onlyOneRequestWaitsForASilentUrl() throws JOSEException {
    ECKey known = key("known");
    published = List.of(known);
    String good = jwt(known);
    String unknown = jwt(key("unknown"));
    tokens.admit(good);
    speaks = new CompletableFuture<>();
    CompletableFuture<Problem> first =
        CompletableFuture.supplyAsync(() -> refusal(() -> tokens.admit(unknown)));
    Awaitility.await().until(() -> fetches.get() == 2);

    // Were each to wait for the URL, these would take minutes and fetch again.
    for (int call = 0; call < 150; call++) {
      assertThat(refusal(() -> tokens.admit(unknown)).status()).isEqualTo(503);
    }
    assertThat(tokens.admit(good)).isEqualTo("ann");
    assertThat(first.join().status()).isEqualTo(503);
    assertThat(fetches).hasValue(2);
  }

  private static ECKey key(String id) throws JOSEException {
    return new ECKeyGenerator(Curve.P_256).keyID(id).generate();
  }

  private static String jwt(ECKey key) throws JOSEException {
    return Identity.sign(header(JWSAlgorithm.ES256, key), new ECDSASigner(key), ANN);
  }

  private static JWSHeader header(JWSAlgorithm algorithm, JWK key) {
    return new JWSHeader.Builder(algorithm).keyID(key.getKeyID()).build();
  }
}
