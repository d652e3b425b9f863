package dev.belfry.system.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Reply;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

@SystemTest
class LargePagesTest {
  private static final int MOST_BYTES = 5 << 19;

  private final Belfry belfry;
  private final AppClient app;

  LargePagesTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("edge-pages");
  }

  @Test
  void aLargeHistoryComesInPagesOfBoundedSizeAndNothingIsMissing() {
    String user = Names.unique("user") + "\u4e00".repeat(400);
    List<String> users = List.of(user, user + "2", user + "3", user + "4");
    List<String> ids = new ArrayList<>();
    for (int sent = 0; sent < 3; sent++) {
      String id =
          app.send(Map.of("to", Map.of("users", sent == 0 ? users : List.of(user)), "body", "Hi"));
      ids.add(id);
      app.awaitCount(id, Status.SUPPRESSED, sent == 0 ? users.size() : 1);
    }
    for (String each : users) {
      fail(ids.get(0), each, 300);
    }
    fail(ids.get(1), user, 1250);
    app.awaitCount(ids.get(0), Status.FAILED, 1200);
    app.awaitCount(ids.get(1), Status.FAILED, 1250);

    String ofUser = "/v1/notifications?limit=1000&user=" + Api.encode(user);
    Reply first = app.get(ofUser);
    assertThat(first.bytes().length).isLessThan(MOST_BYTES);
    assertThat(first.json().hasNonNull("next")).isTrue();
    List<JsonNode> items = app.items(ofUser);
    assertThat(items)
        .extracting(item -> item.path("id").asText())
        .containsExactlyInAnyOrderElementsOf(ids);
    JsonNode cut = items.get(1);
    JsonNode rest =
        app.get(
                "/v1/notifications/%s?limit=1000&user=%s&cursor=%s"
                    .formatted(ids.get(1), Api.encode(user), cut.required("next").asText()))
            .expect(200);
    assertThat(cut.path("events").size() + rest.path("events").size()).isEqualTo(1251);
    assertThat(app.get("/v1/notifications/" + ids.get(0) + "?limit=1000").bytes().length)
        .isLessThan(MOST_BYTES);
    assertThat(app.events(ids.get(0))).hasSize(1204).doesNotHaveDuplicates();
    assertThat(app.items("/v1/notifications?limit=1000"))
        .extracting(item -> item.at("/counts/failed").asInt())
        .containsExactly(0, 1250, 1200);
  }

  private void fail(String id, String user, int devices) {
    for (int device = 0; device < devices; device++) {
      Outcome outcome =
          new Outcome(
              app.name(),
              id,
              user,
              "device-" + device,
              Provider.APNS,
              Status.FAILED,
              "bad-request",
              "\u4e00".repeat(200),
              Instant.now(),
              null);
      belfry
          .kafka()
          .publish(
              new ProducerRecord<>(
                  Topics.OUTCOMES, InnerTopics.key(outcome).getBytes(UTF_8), Json.write(outcome)));
    }
  }
}
