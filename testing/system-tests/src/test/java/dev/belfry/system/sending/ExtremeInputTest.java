package dev.belfry.system.sending;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Odd numbers, text and templates are refused by field, or are stored and read back. */
@SystemTest
class ExtremeInputTest {
  /** How the first release wrote 10e2147483647, which it then could not read. */
  private static final String UNREADABLE = "1.0E+2147483648";

  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");

  ExtremeInputTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("extremes");
  }

  @Test
  void aNumberThatCannotBeCarriedIsRefusedByFieldAndItsAppIsTold() {
    String id = Names.unique("event");
    byte[] request =
        raw(
            "{'app': 'extremes', 'id': '%s', 'to': {'users': ['%s']}, 'body': 'Hi', 'data': {'n': 10e2147483647}}"
                .formatted(id, user));

    assertThat(refusedField(app.post("/v1/notifications", request))).isEqualTo("data.n");
    belfry.kafka().publish(request);
    assertThat(app.awaitOutcome(id, Status.REJECTED).path("detail").asText())
        .startsWith("data.n must be a number");
  }

  @Test
  void suchAnAttributeIsRefusedBeforeItsDeviceIsStored() {
    byte[] device =
        raw(
            "{'user': '%s', 'provider': 'apns', 'token': 'ab12', 'attributes': {'n': 10e2147483647}}"
                .formatted(user));

    assertThat(refusedField(app.post("/v1/devices", device))).isEqualTo("attributes.n");
    assertThat(app.items("/v1/devices?user=" + user)).isEmpty();
  }

  @Test
  void aDeviceThatWasStoredWithOneBreaksNoListExportOrSegment() throws SQLException {
    Phone phone = app.register(user, Provider.APNS);
    overwrite(
        "token.devices SET attributes = ?::json",
        "{\"n\":%s,\"team\":\"%s\"}".formatted(UNREADABLE, user));

    assertThat(app.items("/v1/devices?user=" + user).get(0).at("/attributes/n").textValue())
        .isEqualTo(UNREADABLE);
    assertThat(app.get("/v1/devices/export").text()).contains(phone.token(), UNREADABLE);
    app.send(Map.of("to", Map.of("segment", Map.of("team", user)), "body", "To the team"));
    assertThat(phone.awaitPush().body()).contains("To the team");
  }

  @Test
  void anInboxKeepsOddTextAndOutlivesAnUnreadableNumber() throws SQLException {
    String text = "a\0😀\u2028";
    app.send(
        Map.of(
            "to", Map.of("users", List.of(user)),
            "route", Map.of("channels", List.of("inbox")),
            "body", text,
            "data", Map.of(text, text)));
    Waiting.patiently().until(() -> !app.items("/v1/inbox/" + user).isEmpty());
    JsonNode item = app.items("/v1/inbox/" + user).get(0);
    assertThat(item.path("body").asText()).isEqualTo(text);
    assertThat(item.path("data").path(text).asText()).isEqualTo(text);

    overwrite("gateway.inbox_items SET content = ?", "{\"data\":{\"n\":" + UNREADABLE + "}}");
    assertThat(app.items("/v1/inbox/" + user).get(0).at("/data/n").textValue())
        .isEqualTo(UNREADABLE);
  }

  @Test
  void aTagOfDotsIsRefusedInATemplateAndInADraft() {
    String path = "/v1/templates/" + Names.unique("template");

    assertThat(refusedField(app.put(path, "{'body': '{{..}}'}"))).isEqualTo("body");
    assertThat(refusedField(app.post(path + "/render", "{'draft': {'body': '{{..}}'}}")))
        .isEqualTo("draft.body");
  }

  private void overwrite(String change, String value) throws SQLException {
    try (Connection database = belfry.database();
        PreparedStatement update =
            database.prepareStatement("UPDATE " + change + " WHERE user_id = ?")) {
      update.setString(1, value);
      update.setString(2, user);
      assertThat(update.executeUpdate()).isOne();
    }
  }

  private static String refusedField(Reply reply) {
    return reply.expect(400).path("field").asText();
  }

  private static byte[] raw(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }
}
