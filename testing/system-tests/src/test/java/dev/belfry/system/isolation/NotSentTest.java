package dev.belfry.system.isolation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing is sent early, after what replaced it, or after its user has left. */
class NotSentTest extends Shop {
  NotSentTest(Belfry belfry) {
    super(belfry);
  }

  @Test
  void aCancellationLeavesALaterScheduleOfThatIdAlone() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    String id = shop.send(to(user, tomorrow()));
    String witness = shop.send(to(user, tomorrow()));
    Instant accepted = Instant.parse(shop.awaitOutcome(id, Status.SCHEDULED).path("at").asText());

    // An order from just before the request, which is carried out after it.
    Command earlier = new Command.Cancel("shop", id, accepted.minusMillis(1));
    belfry
        .kafka()
        .publish(
            new ProducerRecord<>(
                earlier.topic(), earlier.key().getBytes(UTF_8), Json.write(earlier)));
    shop.delete("/v1/notifications/" + witness).expect(202);
    shop.awaitOutcome(witness, Status.CANCELLED);

    assertThat(
            tables.number(
                "SELECT count(*) FROM gateway.timers WHERE notification_id = ? AND due_at > now() + interval '23 hours'",
                id))
        .isOne();
    assertThat(phone.pushes()).isEmpty();
  }

  @Test
  void aRetryDoesNotFollowWhatReplacedIt() {
    Phone phone = shop.register(user, Provider.APNS);
    String first;
    String second;
    try (Rule down = failing(phone)) {
      first = shop.send(to(user, "{'collapseKey': 'msg-7', 'body': 'The door code is 4711'}"));
      shop.awaitOutcome(first, Status.RETRYING);
      second = shop.send(to(user, "{'collapseKey': 'msg-7', 'body': 'This message was deleted'}"));
      JsonNode end = shop.awaitOutcome(first, Status.SUPPRESSED);
      assertThat(end.path("reason").asText() + " " + end.path("detail").asText())
          .isEqualTo("collapsed " + second);
    }

    shop.awaitOutcome(second, Status.ACCEPTED);
    assertThat(phone.pushes())
        .singleElement()
        .satisfies(
            push -> assertThat(push.json().at("/aps/alert/body").asText()).contains("deleted"));
  }

  @Test
  void aRetryCarriesThePresentCount() {
    Phone phone = shop.register(user, Provider.APNS);
    String id;
    try (Rule down = failing(phone)) {
      id = shop.send(to(user, "{'category': 'like'}"));
      shop.awaitOutcome(id, Status.RETRYING);
      shop.put("/v1/preferences/" + user + "/badge", Map.of("count", 0, "deviceId", phone.id()))
          .expect(200);
      // The try that is under way may have been decided before.
      long tries = down.hits();
      Waiting.patiently().until(() -> down.hits() > tries);
    }

    assertThat(phone.awaitPush().json().at("/aps/badge").asInt(-1)).isZero();
  }

  @Test
  void anIdThatTheHistoryHasForgottenReachesTheInboxAgain() throws Exception {
    String fields = "{'id': '" + user + "', 'route': {'channels': ['inbox']}}";
    shop.awaitOutcome(shop.send(to(user, fields)), Status.ACCEPTED);
    shop.post("/v1/inbox/" + user + "/read-all").expect(200);
    tables.run("DELETE FROM gateway.requests WHERE id = ?", user);

    shop.send(to(user, fields).put("body", "Again"));

    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(shop.items("/v1/inbox/" + user))
                    .extracting(item -> item.path("body").asText() + " " + item.path("read"))
                    .containsExactly("Again false"));
  }

  @ParameterizedTest
  @CsvSource({
    "sign-out, 0",
    "erase, 0",
    "hand-over, 0",
    "erase-and-return, 0",
    "sign-out-and-return, 1",
    "nothing, 1"
  })
  void aScheduleForATokenFollowsItsUser(String meanwhile, int pushes) throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    Map<String, String> token = Map.of("token", phone.token());
    String id = shop.send(toToken(phone, tomorrow()));
    shop.awaitOutcome(id, Status.SCHEDULED);
    if (meanwhile.startsWith("sign-out")) {
      shop.delete("/v1/devices/" + phone.id()).expect(204);
    } else if (meanwhile.startsWith("erase")) {
      shop.delete("/v1/users/" + user).expect(202);
      Waiting.patiently().until(() -> shop.items("/v1/devices?user=" + user).isEmpty());
      shop.patch("/v1/preferences/" + user, "{}").expect(200);
    }
    if (meanwhile.endsWith("return") || meanwhile.equals("hand-over")) {
      shop.register(meanwhile.equals("hand-over") ? user + "-next" : user, Provider.APNS, token);
    }

    bringForward(id);

    shop.awaitOutcome(id, pushes == 0 ? Status.SUPPRESSED : Status.ACCEPTED);
    shop.awaitOutcome(shop.send(toToken(phone, "{}")), Status.ACCEPTED);
    assertThat(phone.pushes()).hasSize(pushes + 1);
  }

  @Test
  void aDeliveryThatWaitedInKafkaEndsWithItsUsersSignOut() throws Exception {
    Phone phone = shop.register(user, Provider.APNS);
    Instant before = Instant.now();
    shop.delete("/v1/devices/" + phone.id()).expect(204);
    Waiting.patiently()
        .until(
            () ->
                tables.number(
                        "SELECT count(*) FROM dispatch.withdrawals WHERE key = ?",
                        Ids.of("device", "shop", phone.id()))
                    == 1);

    Message message =
        new Message(
            "shop",
            user,
            Notification.builder().body("Hi").build(),
            Lane.EXPRESS,
            before,
            before,
            null,
            null);
    Delivery late =
        new Delivery(
            message,
            user,
            Device.of(phone.id(), Address.of(Provider.APNS, phone.token())),
            new Presentation(null, null, null, false),
            Attempt.FIRST,
            false);
    belfry.kafka().publish(new ProducerRecord<>(late.topic(), Json.write(late)));

    shop.awaitOutcome(user, Status.SUPPRESSED);
    assertThat(phone.pushes()).isEmpty();
  }

  private Rule failing(Phone phone) {
    return belfry
        .simulator()
        .apns()
        .forToken(phone.token())
        .always(Fault.status(503, "ServiceUnavailable"));
  }
}
