package dev.belfry.system.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of answer gets its reaction, for that device alone. */
@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class AnswersTest {
  private final Belfry belfry;

  AnswersTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @ParameterizedTest
  @CsvSource({
    "dispatch,     APNS, 410, Unregistered,       Unregistered",
    "dispatch,     APNS, 400, BadDeviceToken,     BadDeviceToken",
    "dispatch,     FCM,  404, UNREGISTERED,       UNREGISTERED",
    "dispatch,     FCM,  400, INVALID_TOKEN,      INVALID_ARGUMENT",
    "dispatch,     FCM,  400, INVALID_TOKEN_TEXT, INVALID_ARGUMENT",
    "dispatch,     FCM,  403, SENDER_ID_MISMATCH, SENDER_ID_MISMATCH",
    "dispatch-sdk, FCM,  404, UNREGISTERED,       UNREGISTERED",
    "dispatch-sdk, FCM,  400, INVALID_TOKEN,      INVALID_ARGUMENT"
  })
  void aDeadTokenIsRetiredAndTheUsersOtherDeviceIsServed(
      String app, Provider provider, int status, String reason, String detail) {
    Sender sender = Sender.of(belfry, app, provider);
    Phone dead = sender.phone();
    Phone alive = sender.app().register(dead.user(), provider);
    sender.requestsFor(dead).always(Fault.status(status, reason));

    String id = sender.send(dead);

    JsonNode failed = sender.app().awaitOutcome(id, Status.FAILED);
    assertThat(failed.path("reason").asText()).isEqualTo("token-retired");
    assertThat(failed.path("detail").asText()).isEqualTo(detail);
    alive.awaitPush();
    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(sender.app().items("/v1/devices?user=" + dead.user()))
                    .extracting(device -> device.path("id").asText())
                    .containsExactly(alive.id()));
    assertThat(sender.requests(dead)).hasSize(1);
    assertThat(sender.app().items("/v1/dead-letters?notificationId=" + id)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "dispatch,     APNS, 400, BadCollapseId,          payload-refused",
    "dispatch,     APNS, 413, PayloadTooLarge,        payload-too-large",
    "dispatch,     FCM,  400, INVALID_ARGUMENT,       payload-refused",
    "dispatch,     FCM,  401, THIRD_PARTY_AUTH_ERROR, third-party-credential",
    "dispatch-sdk, FCM,  400, INVALID_ARGUMENT,       payload-refused",
    "dispatch-sdk, FCM,  401, THIRD_PARTY_AUTH_ERROR, third-party-credential"
  })
  void aRefusedRequestIsADeadLetterAndKeepsItsToken(
      String app, Provider provider, int status, String code, String reason) {
    Sender sender = Sender.of(belfry, app, provider);
    Phone phone = sender.phone();
    sender.requestsFor(phone).next(Fault.status(status, code));

    String id = sender.send(phone);

    assertThat(sender.app().awaitOutcome(id, Status.FAILED).path("detail").asText())
        .isEqualTo(code);
    assertThat(sender.awaitDeadLetter(id).path("reason").asText()).isEqualTo(reason);
    sender.app().awaitOutcome(sender.send(phone), Status.ACCEPTED);
    assertThat(sender.requests(phone)).hasSize(2);
  }

  @Test
  void anOverrideThatTheSdkHasNoFieldForIsADeadLetterThatNamesIt() {
    Sender sender = Sender.of(belfry, "dispatch-sdk", Provider.FCM);
    Phone phone = sender.phone();

    String id = sender.send(phone, "{'fcm': {'android': {'novel': true}}}");

    assertThat(sender.app().awaitOutcome(id, Status.FAILED).path("detail").asText())
        .contains("message.android.novel");
    assertThat(sender.awaitDeadLetter(id).path("reason").asText()).isEqualTo("invalid-payload");
    assertThat(sender.requests(phone)).isEmpty();
  }

  @Test
  void aSandboxTokenGoesToTheSandbox() {
    Sender sender = Sender.of(belfry, "dispatch", Provider.APNS);
    Phone phone =
        sender.app().register(Names.unique("user"), Provider.APNS, "{'environment': 'sandbox'}");

    sender.send(phone);

    assertThat(phone.awaitPush().environment()).isEqualTo("sandbox");
  }

  @Test
  void aDeliveryThatComesTwiceIsSentOnce() {
    Sender sender = Sender.of(belfry, "dispatch", Provider.APNS);
    Phone phone = sender.phone();
    sender.requestsFor(phone).next(Fault.delay(Duration.ofSeconds(1)));
    String id = sender.send(phone);
    phone.awaitPush();
    String topic = InnerTopics.deliveries(Provider.APNS, Lane.EXPRESS);
    var original =
        belfry.kafka().records(topic).stream()
            .filter(record -> new String(record.value(), UTF_8).contains(id))
            .findFirst()
            .orElseThrow();
    var copy = new ProducerRecord<>(topic, original.key(), original.value());

    belfry.kafka().publish(copy);
    sender.app().awaitOutcome(id, Status.ACCEPTED);
    belfry.kafka().publish(copy);

    Waiting.patiently().until(() -> belfry.kafka().outcomes(id).size() == 3);
    assertThat(sender.requests(phone)).hasSize(1);
    sender.app().awaitCount(id, Status.ACCEPTED, 1);
  }
}
