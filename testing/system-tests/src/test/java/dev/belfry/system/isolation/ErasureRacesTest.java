package dev.belfry.system.isolation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Ids;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** An erasure against the writes and the batches that it meets. */
class ErasureRacesTest extends Shop {
  ErasureRacesTest(Belfry belfry) {
    super(belfry);
  }

  @Test
  void writesJustAfterAnErasureStartFromTheDefaults() {
    for (int round = 0; round < 5; round++) {
      String each = user + round;
      Phone phone =
          shop.register(each, Provider.APNS, "{'locale': 'de', 'attributes': {'plan': 'gold'}}");
      shop.patch("/v1/preferences/" + each, "{'timeZone': 'Asia/Tokyo'}").expect(200);

      shop.delete("/v1/users/" + each).expect(202);
      if (round % 2 == 0) {
        shop.register(each, Provider.APNS, Map.of("token", phone.token()));
      }
      JsonNode preferences =
          shop.patch("/v1/preferences/" + each, "{'enabled': false}").expect(200);
      shop.register(each, Provider.APNS, Map.of("token", phone.token()));

      assertThat(preferences.path("timeZone").isNull()).isTrue();
      assertThat(shop.items("/v1/devices?user=" + each))
          .singleElement()
          .matches(device -> !device.has("locale") && !device.has("attributes"));
    }
  }

  @Test
  void anErasureTakesARegistrationThatKeptOldTraitsWhileItWasOnItsWay() {
    Phone kept = shop.register(user, Provider.APNS, "{'attributes': {'plan': 'gold'}}");
    Phone fresh = shop.register(user, Provider.APNS, "{'locale': 'de'}");
    Instant asked = Instant.now();
    Waiting.patiently().until(() -> Instant.now().isAfter(asked.plusMillis(1)));
    shop.register(user, Provider.APNS, Map.of("token", kept.token()));
    shop.register(user, Provider.APNS, Map.of("token", fresh.token(), "locale", "fr"));

    publish(new Command.Erase("shop", user, asked));

    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(shop.items("/v1/devices?user=" + user))
                    .extracting(device -> device.path("token").asText())
                    .containsExactly(fresh.token()));
  }

  @Test
  void anErasureThatIsReadTwiceLeavesWhatWasCountedSince() {
    Phone phone = shop.register(user, Provider.APNS);
    Command erasure = new Command.Erase("shop", user, Instant.now().minusSeconds(60));
    shop.send(to(user, "{'category': 'like'}"));
    phone.awaitPush();

    publish(erasure);
    shop.patch("/v1/preferences/" + user, "{}").expect(200);

    assertThat(shop.get("/v1/preferences/" + user + "/badge").expect(200).path("count").asInt())
        .isOne();
  }

  @Test
  void aBatchThatIsUnderWayLeavesNothingOfTheUser() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    shop.send(to(user, "{'category': 'follow'}"));
    phone.awaitPush();

    try (Connection other = belfry.database();
        PreparedStatement lock =
            other.prepareStatement(
                "SELECT pg_backend_pid() FROM preference.tallies WHERE user_id = ? FOR UPDATE")) {
      // The batch has passed its check, and stops at this lock before it gathers a digest.
      other.setAutoCommit(false);
      lock.setString(1, user);
      ResultSet holder = lock.executeQuery();
      holder.next();
      int pid = holder.getInt(1);
      shop.send(to(user, "{'category': 'follow', 'urgency': 'low'}"));
      Waiting.patiently()
          .until(
              () ->
                  tables.number(
                          "SELECT count(*) FROM pg_stat_activity WHERE ? = ANY(pg_blocking_pids(pid))",
                          pid)
                      > 0);
      shop.delete("/v1/users/" + user).expect(202);
      // Another test's withdrawal may reach the fence first, and this one then queues behind it.
      Waiting.patiently()
          .until(
              () ->
                  tables.number(
                              "SELECT count(*) FROM preference.withdrawals WHERE key = ?",
                              Ids.of("user", "shop", user))
                          == 1
                      || aWithdrawalWaitsAtTheFence());
      other.commit();
    }
    shop.patch("/v1/preferences/" + user + "-other", "{}").expect(200);

    for (String table : List.of("tallies", "digest_events", "timers")) {
      assertThat(
              tables.number(
                  "SELECT count(*) FROM preference." + table + " WHERE user_id = ?", user))
          .as(table)
          .isZero();
    }
  }

  private boolean aWithdrawalWaitsAtTheFence() throws Exception {
    return tables.number(
            """
            SELECT count(*) FROM pg_stat_activity
            WHERE query LIKE ? AND query_start > clock_timestamp() - interval '50 milliseconds'
            """,
            "SELECT virtualtransaction FROM pg_locks%belfry.preference.erasure%")
        > 0;
  }

  private void publish(Command erasure) {
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                erasure.topic(), erasure.key().getBytes(UTF_8), Json.write(erasure)));
  }
}
