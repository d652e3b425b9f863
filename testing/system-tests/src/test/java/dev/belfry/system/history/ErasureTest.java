package dev.belfry.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** Erasing a user, as far as the gateway's own data goes, and forgetting by age. */
@SystemTest
class ErasureTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");

  ErasureTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("inbox");
  }

  @Test
  void noRowNamesAnErasedUserAndOthersAreUntouched() throws SQLException {
    String friend = Names.unique("user");
    AppClient other = belfry.app("sending-other");
    String sent = app.send(toInbox(user, friend));
    String scheduled =
        app.send(toInbox(user, friend).put("sendAt", Instant.now().plusSeconds(3600).toString()));
    app.awaitCount(sent, Status.ACCEPTED, 2);
    app.awaitCount(scheduled, Status.SCHEDULED, 2);
    assertThat(tablesNaming(user))
        .containsExactlyInAnyOrder("history", "inboxes", "inbox_items", "timers");

    app.asUser(friend).delete("/v1/users/" + user).expect(403);
    other.delete("/v1/users/" + friend).expect(202);
    app.asUser(user).delete("/v1/users/" + user).expect(202);

    Waiting.patiently().untilAsserted(() -> assertThat(tablesNaming(user)).isEmpty());
    assertThat(app.items("/v1/notifications?user=" + friend)).hasSize(2);
    assertThat(app.items("/v1/inbox/" + friend)).hasSize(1);
  }

  @Test
  void aLateOutcomeDoesNotBringThemBackButANewRequestDoes() {
    String old = app.send(toInbox(user));
    app.awaitCount(old, Status.ACCEPTED, 1);
    app.delete("/v1/users/" + user).expect(202);
    Waiting.patiently().until(() -> app.events(old).isEmpty());

    Outcome late =
        Outcome.of(belfry.kafka().awaitOutcome(old, Status.ACCEPTED), Status.FAILED, Instant.now());
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                Topics.OUTCOMES, InnerTopics.key(late).getBytes(UTF_8), Json.write(late)));
    String fresh = app.send(toInbox(user));

    app.awaitCount(fresh, Status.ACCEPTED, 1);
    assertThat(app.items("/v1/notifications?user=" + user))
        .extracting(item -> item.path("id").asText())
        .containsExactly(fresh);
    assertThat(app.items("/v1/inbox/" + user)).hasSize(1);
  }

  private List<String> tablesNaming(String text) throws SQLException {
    List<String> naming = new ArrayList<>();
    try (Connection database = belfry.database();
        ResultSet tables =
            database.getMetaData().getTables(null, "gateway", "%", new String[] {"TABLE"})) {
      while (tables.next()) {
        String table = tables.getString("TABLE_NAME");
        try (PreparedStatement search =
            database.prepareStatement(
                "SELECT FROM gateway." + table + " AS t WHERE strpos(t::text, ?) > 0")) {
          search.setString(1, text);
          if (search.executeQuery().next()) {
            naming.add(table);
          }
        }
      }
    }
    return naming;
  }

  private static ObjectNode toInbox(String... users) {
    return Documents.json("{'body': 'Hi', 'route': {'channels': ['inbox']}}")
        .set("to", Documents.tree(Map.of("users", users)));
  }
}
