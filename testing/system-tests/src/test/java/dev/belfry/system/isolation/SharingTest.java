package dev.belfry.system.isolation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** What is costly takes the bulk lane, and what is cheap stays cheap. */
class SharingTest extends Shop {
  SharingTest(Belfry belfry) {
    super(belfry);
  }

  @Test
  void aSmallTopicIsSentLikeItsMembersWithNoBroadcast() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    shop.put("/v1/topics/" + user + "/members/" + user).expect(204);
    List<ObjectNode> sends =
        IntStream.range(0, 100)
            .<ObjectNode>mapToObj(
                n ->
                    to("", "{}")
                        .put("id", user + n)
                        .set("to", Documents.tree(Map.of("topic", user))))
            .toList();

    try (AutoCloseable none =
        tables.refusing("token.timers", "notification_id LIKE '" + user + "%'")) {
      shop.post("/v1/notifications", sends).expect(202);
      assertThat(phone.awaitPushes(100)).hasSize(100);
    }
  }

  @Test
  void theBulkTopicIsAWayInAndSharesItsIdsWithTheOther() {
    Phone phone = shop.register(user, Provider.APNS);
    ObjectNode event = to(user, "{'app': 'shop'}").put("id", user);

    belfry.kafka().publish(new ProducerRecord<>(Topics.BULK_NOTIFICATIONS, Json.write(event)));
    shop.awaitOutcome(user, Status.ACCEPTED);
    shop.publish(event);
    shop.awaitOutcome(shop.publish(to(user, "{}")), Status.ACCEPTED);

    assertThat(phone.pushes()).hasSize(2);
    assertThat(carries("belfry.deliveries.apns.bulk", user)).isTrue();
  }

  @Test
  void aLongListWithALongTextIsSentInPartsAndEachUserHasAnOutcome() {
    ObjectNode request = Json.object().put("body", "x".repeat(100_000));
    IntStream.range(0, 200)
        .mapToObj(n -> user + n)
        .forEach(request.putObject("to").putArray("users")::add);

    String id = shop.send(request);

    shop.awaitCount(id, Status.SUPPRESSED, 200);
    assertThat(carries(Topics.BULK_NOTIFICATIONS, id)).isTrue();
  }

  @Test
  void cancellingEndsMoreHoldsThanOnePageTakes() throws Exception {
    String id = Names.unique("campaign");
    tables.run(
        """
        INSERT INTO preference.timers
        SELECT 'release.bulk', gen_random_uuid(), now() + interval '1 day', 'shop', ?, ? || n, NULL, NULL,
               now() - interval '1 minute', true, '{}'
        FROM generate_series(1, 900) n
        """,
        id,
        user);

    shop.delete("/v1/notifications/" + id).expect(202);

    shop.awaitCount(id, Status.CANCELLED, 900);
    Waiting.patiently()
        .until(
            () ->
                tables.number(
                        "SELECT count(*) FROM preference.timers WHERE notification_id = ?", id)
                    == 0);
  }

  private boolean carries(String topic, String text) {
    return belfry.kafka().records(topic).stream()
        .anyMatch(record -> new String(record.value(), UTF_8).contains(text));
  }
}
