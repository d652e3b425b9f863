package dev.belfry.system.sending;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the gateway has accepted or stored outlives a kill. */
@RestartTest
class GatewayRestartTest {
  private static Phone phone;
  private static String sent;
  private static String scheduled;

  @BeforeRestart
  static void sendAndSchedule(Belfry belfry) {
    AppClient app = belfry.app("templates");
    phone = app.register(Names.unique("user"), Provider.APNS);
    app.put("/v1/templates/survivor", "{'body': 'Still {{state}}'}").expect(200, 201);
    sent = app.send(request().set("route", Documents.json("{'channels': ['push', 'inbox']}")));
    app.awaitCount(sent, Status.ACCEPTED, 2);
    // On a busy machine its time can come before it is read, and then nothing waits.
    for (int lead = 12; scheduled == null; lead *= 2) {
      String id = app.send(request().put("sendAt", Instant.now().plusSeconds(lead).toString()));
      List<JsonNode> events =
          Waiting.patiently().until(() -> app.events(id), all -> !all.isEmpty());
      if (events.stream().anyMatch(event -> event.path("status").asText().equals("scheduled"))) {
        scheduled = id;
      }
    }
  }

  @Test
  void theScheduleTheHistoryTheInboxAndTheKnownIdsRemain(Belfry belfry) {
    AppClient app = belfry.app("templates");

    app.send(request().put("id", sent));
    String fresh = app.send(request());

    assertThat(app.awaitCount(scheduled, Status.ACCEPTED, 1).path("counts")).hasSize(1);
    app.awaitCount(fresh, Status.ACCEPTED, 1);
    assertThat(phone.pushes())
        .allMatch(push -> push.body().contains("Still here"))
        .extracting(push -> push.json().at("/data/notificationId").asText())
        .containsOnlyOnce(sent)
        .contains(scheduled, fresh);
    assertThat(app.history(sent).path("counts")).isEqualTo(Documents.json("{'accepted': 2}"));
    assertThat(app.items("/v1/inbox/" + phone.user())).hasSize(1);
  }

  private static ObjectNode request() {
    return Documents.json(
        "{'to': {'users': ['%s']}, 'template': 'survivor', 'variables': {'state': 'here'}}"
            .formatted(phone.user()));
  }
}
