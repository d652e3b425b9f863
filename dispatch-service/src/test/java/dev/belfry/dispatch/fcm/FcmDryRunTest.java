package dev.belfry.dispatch.fcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.script.Fault;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FcmDryRunTest {
  private static final String API_DISABLED =
      """
      {"error": {"code": 403, "status": "PERMISSION_DENIED", "message": "It is disabled.",
        "details": [{"@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "SERVICE_DISABLED"}]}}
      """;

  @TempDir static Path folder;
  private static SimulatedFcm fcm;

  @BeforeAll
  static void start() {
    fcm = SimulatedFcm.start(folder);
  }

  @AfterAll
  static void stop() {
    fcm.close();
  }

  @BeforeEach
  void reset() {
    fcm.simulator().reset();
  }

  @Test
  void aGoodKeyIsProvenAndNothingIsDelivered() throws IOException {
    assertThat(run(Map.of())).isEqualTo(new FcmDryRun.Proven(key().path("project_id").asText()));

    assertThat(fcm.simulator().journal().received("belfry-credential-check"))
        .singleElement()
        .satisfies(
            request -> {
              assertThat(request.json().path("validate_only").asBoolean()).isTrue();
              assertThat(request.header("x-firebase-client")).startsWith("fire-admin-java/");
              assertThat(request.accepted()).isFalse();
            });
  }

  @Test
  void aRevokedKey() throws IOException {
    Map<String, ?> old = keyWith("type", "service_account");
    fcm.simulator().app(SimulatedFcm.APP).rotate(Credential.FCM);

    assertThat(problem(old)).contains("invalid_grant", "revoked");
  }

  @Test
  void aKeyOfAnotherProject() throws IOException {
    assertThat(problem(keyWith("project_id", "other"))).contains("may not send for project other");
  }

  static Stream<Arguments> replies() {
    return Stream.of(
        arguments(Fault.raw(403, "application/json", API_DISABLED), "API is not enabled"),
        arguments(Fault.status(401), "refuses the key's access token"),
        arguments(Fault.status(400, "INVALID_ARGUMENT"), "refuses the dry run"),
        arguments(Fault.status(503, "UNAVAILABLE"), "FCM is failing"),
        arguments(Fault.raw(200, "text/html", "<h1>Welcome</h1>"), "is not FCM's"));
  }

  @ParameterizedTest
  @MethodSource("replies")
  void aRefusalIsExplained(Fault reply, String expected) {
    fcm.simulator().fcm().forAll().next(reply);

    assertThat(problem(Map.of())).contains(expected);
  }

  @Test
  void aTokenServiceThatFailsDoesNotCondemnTheKey() {
    fcm.simulator().fcm().oauth().forAll().next(Fault.status(503));

    assertThat(problem(Map.of())).contains("token service is failing");
  }

  @Test
  void serversThatCannotBeReachedAreToldApart() throws IOException {
    try (Socket notListening = new Socket()) {
      notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String url = "https://127.0.0.1:" + notListening.getLocalPort();

      assertThat(problem(Map.of("url", url))).contains("FCM at 127.0.0.1 cannot be reached");
      assertThat(problem(keyWith("token_uri", url))).contains("token_uri) cannot be reached");
    }
  }

  @Test
  void silenceEndsWithThePatience() {
    fcm.simulator().fcm().forAll().next(Fault.hang());
    FcmDryRun hasty = new FcmDryRun(fcm.vertx(), Clock.systemUTC(), Duration.ofSeconds(1));

    assertThat(hasty.run(SimulatedFcm.APP, fcm.app(Map.of()).settings().fcm()).toString())
        .contains("did not answer within 1 s");
  }

  private static ObjectNode key() throws IOException {
    Path file = fcm.app(Map.of()).settings().fcm().serviceAccountFile();
    return (ObjectNode) Json.parse(Files.readAllBytes(file));
  }

  private static Map<String, ?> keyWith(String field, String value) throws IOException {
    Path copy = Files.write(folder.resolve("copy.json"), Json.write(key().put(field, value)));
    return Map.of("service-account-file", copy.toString());
  }

  private static String problem(Map<String, ?> changed) {
    return ((FcmDryRun.Failed) run(changed)).problem();
  }

  private static FcmDryRun.Result run(Map<String, ?> changed) {
    return new FcmDryRun(fcm.vertx(), Clock.systemUTC(), Duration.ofMinutes(1))
        .run(SimulatedFcm.APP, fcm.app(changed).settings().fcm());
  }
}
