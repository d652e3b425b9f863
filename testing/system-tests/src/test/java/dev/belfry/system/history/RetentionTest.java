package dev.belfry.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** What has grown old is swept, which happens at start-up and then every minute. */
@RestartTest
class RetentionTest {
  private static final String USER = Names.unique("user");
  private static String old;
  private static String recent;

  @BeforeRestart
  static void makeOneOld(Belfry belfry) throws SQLException {
    AppClient app = belfry.app("inbox");
    old = app.send(request());
    recent = app.send(request());
    app.awaitCount(old, Status.ACCEPTED, 1);
    app.awaitCount(recent, Status.ACCEPTED, 1);
    // An outcome that is read again after the kill would make its row anew.
    Waiting.patiently().until(() -> committed(belfry));
    try (Connection database = belfry.database();
        Statement sql = database.createStatement()) {
      sql.execute(
          """
          UPDATE gateway.requests SET due_at = due_at - interval '8 days' WHERE id = '%1$s';
          UPDATE gateway.history SET kept_from = kept_from - interval '8 days' WHERE notification_id = '%1$s';
          UPDATE gateway.inbox_items SET created_at = created_at - interval '91 days' WHERE notification_id = '%1$s';
          """
              .formatted(old));
    }
  }

  @Test
  void theOldIsForgottenAndItsIdIsFreeAgain(Belfry belfry) {
    AppClient app = belfry.app("inbox");

    Waiting.patiently()
        .until(
            () -> app.history(old).isMissingNode() && app.items("/v1/inbox/" + USER).size() == 1);

    assertThat(app.events(recent)).hasSize(1);
    app.awaitCount(app.send(request().put("id", old)), Status.ACCEPTED, 1);
  }

  private static boolean committed(Belfry belfry) throws Exception {
    try (Admin kafka =
        Admin.create(Map.of("bootstrap.servers", belfry.kafka().bootstrapServers()))) {
      ConsumerRecord<byte[], byte[]> outcome =
          belfry.kafka().records(Topics.OUTCOMES).stream()
              .filter(record -> new String(record.value(), UTF_8).contains(old))
              .findFirst()
              .orElseThrow();
      OffsetAndMetadata done =
          kafka
              .listConsumerGroupOffsets("belfry.gateway.history")
              .partitionsToOffsetAndMetadata()
              .get()
              .get(new TopicPartition(outcome.topic(), outcome.partition()));
      return done != null && done.offset() > outcome.offset();
    }
  }

  private static ObjectNode request() {
    return Documents.json(
        "{'to': {'users': ['%s']}, 'body': 'Hi', 'route': {'channels': ['inbox']}}"
            .formatted(USER));
  }
}
