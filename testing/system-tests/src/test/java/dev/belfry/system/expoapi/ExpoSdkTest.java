package dev.belfry.system.expoapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Waiting;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Expo's own Node SDK, unmodified, with nothing changed but its base URL. */
@SystemTest
@Tag("outside")
class ExpoSdkTest {
  private static final Path BACKEND =
      Checkout.root().resolve("testing/system-tests/src/test/node/expo-sdk");

  private final Belfry belfry;
  private final AppClient app;

  ExpoSdkTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("expo-api");
    assertThat(BACKEND.resolve("node_modules")).as("Run npm ci in %s", BACKEND).isDirectory();
  }

  /** More than one chunk, each long enough for the SDK to gzip it. */
  @Test
  void itSendsInChunksAndReadsItsReceipts() throws Exception {
    Simulator simulator = belfry.simulator();
    List<String> tokens =
        new ArrayList<>(Stream.generate(simulator.expo()::newToken).limit(105).toList());
    tokens.addAll(List.of(simulator.fcm().newToken(), simulator.apns().newToken()));
    String dead = simulator.apns().newToken();
    simulator.apns().forToken(dead).always(Fault.status(410, "Unregistered"));

    JsonNode tickets =
        sdk(
            app.key(),
            Map.of(
                "send",
                List.of(
                    Map.of("to", tokens, "body", "Grüße 🎉", "sound", "default"),
                    Map.of("to", dead, "body", "Hi"))));

    List<String> ids = tickets.findValuesAsText("id");
    assertThat(ids).hasSize(108).doesNotHaveDuplicates();
    JsonNode receipts =
        Waiting.patiently()
            .until(() -> sdk(app.key(), Map.of("receipts", ids)), all -> all.size() == ids.size());
    assertThat(ids.subList(0, 107))
        .allMatch(id -> receipts.path(id).path("status").asText().equals("ok"));
    assertThat(receipts.path(ids.get(107)).at("/details/error").asText())
        .isEqualTo("DeviceNotRegistered");
    assertThat(tokens)
        .allSatisfy(
            token ->
                assertThat(simulator.journal().accepted(token))
                    .singleElement()
                    .matches(push -> push.json().toString().contains("Grüße 🎉")));
  }

  @Test
  void itUnderstandsARefusal() throws Exception {
    JsonNode result =
        sdk(
            "wrong-key",
            Map.of(
                "send", List.of(Map.of("to", belfry.simulator().expo().newToken(), "body", "Hi"))));

    assertThat(result.at("/thrown/code").asText()).isEqualTo("UNAUTHORIZED");
    assertThat(result.at("/thrown/statusCode").asInt()).isEqualTo(401);
  }

  private JsonNode sdk(String key, Object task) throws Exception {
    Path output = Files.createTempFile(belfry.folder(), "expo-sdk", ".json");
    ProcessBuilder node =
        new ProcessBuilder("node", "backend.js")
            .directory(BACKEND.toFile())
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    node.environment().putAll(Map.of("EXPO_BASE_URL", belfry.url(), "BELFRY_KEY", key));
    Process backend = node.start();
    try {
      try (OutputStream input = backend.getOutputStream()) {
        input.write(Documents.bytes(task));
      }
      assertThat(backend.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(backend.exitValue()).isZero();
      return Documents.tree(Files.readString(output));
    } finally {
      backend.destroyForcibly();
    }
  }
}
