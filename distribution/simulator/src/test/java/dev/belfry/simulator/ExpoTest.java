package dev.belfry.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.wire.Json;
import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ExpoTest extends SimulatorTestBase {
  private final Expo expo = simulator.expo();
  private final String token = expo.newToken();

  @Test
  void givesOneTicketForEachRecipientInOrder() throws Exception {
    String dead = expo.newToken();
    expo.tickets().forToken(dead).next(Fault.error("DeviceNotRegistered"));

    JsonNode tickets =
        call(
                "send",
                List.of(
                    Map.of("to", List.of(dead, token), "title", "Hi"), Map.of("to", "nonsense")))
            .path("data");

    assertThat(tickets.findValuesAsText("status")).containsExactly("error", "ok", "error");
    assertThat(tickets.at("/0/details/error").asText()).isEqualTo("DeviceNotRegistered");
    assertThat(journal.awaitAccepted(token).json())
        .isEqualTo(Json.of(Map.of("to", token, "title", "Hi")));
    assertThat(journal.received(dead)).extracting(Received::accepted).containsExactly(false);
  }

  @Test
  void aReceiptCanBeLateAndThenFail() throws Exception {
    expo.receipts().forToken(token).next(Fault.omit(), Fault.error("DeviceNotRegistered"));
    Object failing = idsOf(Map.of("to", token));

    assertThat(call("getReceipts", failing).toString()).isEqualTo(quoted("{'data':{}}"));
    assertThat(call("getReceipts", failing).findPath("error").asText())
        .isEqualTo("DeviceNotRegistered");
    assertThat(call("getReceipts", failing).findPath("error").asText())
        .isEqualTo("DeviceNotRegistered");
    assertThat(call("getReceipts", idsOf(Map.of("to", token))).findPath("status").asText())
        .isEqualTo("ok");
  }

  @Test
  void anOversizedMessageFailsOnlyInItsReceipt() throws Exception {
    assertThat(
            call("getReceipts", idsOf(Map.of("to", token, "body", "x".repeat(4096))))
                .findPath("error")
                .asText())
        .isEqualTo("MessageTooBig");
  }

  @Test
  void refusesWholeRequests() throws Exception {
    assertThat(call("send", Map.of("to", Collections.nCopies(100, token))).path("data"))
        .hasSize(100);
    assertThat(code("send", Map.of("to", Collections.nCopies(101, token))))
        .isEqualTo("PUSH_TOO_MANY_NOTIFICATIONS");
    assertThat(code("getReceipts", Map.of("ids", Collections.nCopies(1001, "id"))))
        .isEqualTo("PUSH_TOO_MANY_RECEIPTS");
    assertThat(code("send", Map.of("to", token, "data", "text"))).isEqualTo("VALIDATION_ERROR");
    app.revoke(Credential.EXPO);
    assertThat(code("send", Map.of("to", token))).isEqualTo("UNAUTHORIZED");
  }

  @Test
  void listsTheTokensOfMixedProjects() throws Exception {
    String foreign = expo.newToken("@sam/gym");

    JsonNode error = call("send", Map.of("to", List.of(token, foreign))).at("/errors/0");

    assertThat(error.path("code").asText()).isEqualTo("PUSH_TOO_MANY_EXPERIENCE_IDS");
    assertThat(error.path("details"))
        .isEqualTo(
            Json.of(Map.of("@simulator/default", List.of(token), "@sam/gym", List.of(foreign))));
  }

  private Object idsOf(Object message) throws Exception {
    return Map.of("ids", List.of(call("send", message).required("data").required("id").asText()));
  }

  private String code(String route, Object body) throws Exception {
    return call(route, body).at("/errors/0/code").asText();
  }

  private JsonNode call(String route, Object body) throws Exception {
    var zipped = new ByteArrayOutputStream();
    try (var zip = new GZIPOutputStream(zipped)) {
      zip.write(Json.of(body).toString().getBytes(UTF_8));
    }
    return json(
        send(
            post(simulator.url(Port.EXPO) + "/--/api/v2/push/" + route, zipped.toByteArray())
                .header("content-encoding", "gzip")
                .header("authorization", "Bearer " + app.expoSettings().get("access-token"))));
  }
}
