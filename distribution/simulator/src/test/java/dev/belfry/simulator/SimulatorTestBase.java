package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.wire.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One simulator for a test class, and the JDK's HTTP client to talk to it. */
abstract class SimulatorTestBase {
  @TempDir static Path directory;
  static Simulator simulator;
  static SimulatedApp app;
  static Journal journal;
  HttpClient http;

  @BeforeAll
  static void start() {
    simulator = Simulator.start(directory);
    app = simulator.app("demo");
    journal = simulator.journal();
  }

  @AfterAll
  static void stop() {
    simulator.close();
  }

  @BeforeEach
  void startAfresh() {
    simulator.reset();
    http = client(HttpClient.Version.HTTP_2);
  }

  static HttpClient client(HttpClient.Version version) {
    return HttpClient.newBuilder().version(version).sslContext(simulator.sslContext()).build();
  }

  static HttpRequest.Builder post(String url, String body) {
    return post(url, body.getBytes(UTF_8));
  }

  static HttpRequest.Builder post(String url, byte[] body) {
    return HttpRequest.newBuilder(URI.create(url))
        .timeout(Duration.ofSeconds(30))
        .header("content-type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofByteArray(body));
  }

  static HttpRequest.Builder form(String url, String body) {
    return post(url, body).setHeader("content-type", "application/x-www-form-urlencoded");
  }

  /**
   * Sets headers written as {@code name=value name=value}. An empty value leaves the header out.
   */
  static HttpRequest.Builder withHeaders(HttpRequest.Builder request, String headers) {
    Map<String, String> last = new HashMap<>();
    for (String header : headers.strip().split(" +", -1)) {
      String[] pair = header.split("=", 2);
      last.put(pair[0], pair[1]);
    }
    last.values().removeIf(String::isEmpty);
    last.forEach(request::setHeader);
    return request;
  }

  HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  static JsonNode json(HttpResponse<String> response) {
    return Json.parse(response.body());
  }

  /** JSON written with single quotes. */
  static String quoted(String json) {
    return json.replace('\'', '"');
  }

  static String read(Object file) throws IOException {
    return Files.readString(Path.of(file.toString()));
  }

  static String jwt(PrivateKey key, String keyId, Map<String, Object> claims) throws JOSEException {
    boolean elliptic = key instanceof ECPrivateKey;
    var jwt =
        new JWSObject(
            new JWSHeader.Builder(elliptic ? JWSAlgorithm.ES256 : JWSAlgorithm.RS256)
                .keyID(keyId)
                .build(),
            new Payload(claims));
    jwt.sign(elliptic ? new ECDSASigner((ECPrivateKey) key) : new RSASSASigner(key));
    return jwt.serialize();
  }

  static long inMinutes(long minutes) {
    return Instant.now().plus(Duration.ofMinutes(minutes)).getEpochSecond();
  }
}
