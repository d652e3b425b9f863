package dev.belfry.system.dispatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class RetriesTest {
  private static final Fault UNAVAILABLE = Fault.status(503, "UNAVAILABLE");

  private final Belfry belfry;
  private final Sender fcm;
  private final AppClient app;

  RetriesTest(Belfry belfry) {
    this.belfry = belfry;
    this.fcm = Sender.of(belfry, "dispatch", Provider.FCM);
    this.app = fcm.app();
  }

  @Test
  void theTriesDifferOnlyInTheTimeLeftToLive() {
    Phone phone = app.register(Names.unique("user"), Provider.FCM, "{'platform': 'android'}");
    fcm.requestsFor(phone).next(UNAVAILABLE, Fault.htmlBadGateway());

    String id = fcm.send(phone, "{'ttl': 600}");

    app.awaitOutcome(id, Status.ACCEPTED);
    assertThat(app.awaitOutcomes(id, Status.RETRYING, 2))
        .extracting(event -> event.path("detail").asText())
        .containsExactly("UNAVAILABLE", "HTTP 502");
    assertThat(fcm.requests(phone))
        .extracting(request -> request.body().replaceAll("\"ttl\":\"\\d+s\"", ""))
        .hasSize(3)
        .containsOnly(phone.awaitPush().body().replaceAll("\"ttl\":\"\\d+s\"", ""));
  }

  @Test
  void aRetryKeepsItsApnsId() {
    Sender apns = Sender.of(belfry, "dispatch", Provider.APNS);
    Phone phone = apns.phone();
    apns.requestsFor(phone).next(Fault.status(429, "TooManyRequests"), Fault.reset());

    apns.send(phone);

    String apnsId = phone.awaitPush().header("apns-id");
    assertThat(apns.requests(phone))
        .extracting(request -> request.header("apns-id"))
        .containsExactly(apnsId, apnsId, apnsId);
    assertThat(apns.metric("belfry_retries_total")).isPositive();
  }

  @Test
  void retryAfterIsHonoured() {
    Phone phone = fcm.phone();
    fcm.requestsFor(phone)
        .next(Fault.status(429, "QUOTA_EXCEEDED").retryAfter(Duration.ofSeconds(3)));

    fcm.send(phone);

    assertThat(phone.awaitPush().at()).isAfter(fcm.requests(phone).get(0).at().plusSeconds(3));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void noTryIsMadeAfterTheTimeToLive(int ttl) {
    Phone phone = fcm.phone();
    fcm.requestsFor(phone).next(UNAVAILABLE.retryAfter(Duration.ofSeconds(ttl)));

    String id = fcm.send(phone, "{'ttl': %d}".formatted(ttl));

    assertThat(app.awaitOutcome(id, Status.EXPIRED).path("detail").asText())
        .isEqualTo("UNAVAILABLE");
    assertThat(fcm.requests(phone)).hasSize(1);
  }

  @Test
  void cancellingReachesAWaitingRetry() {
    Phone phone = fcm.phone();
    fcm.requestsFor(phone).next(UNAVAILABLE.retryAfter(Duration.ofMinutes(5)));
    String id = fcm.send(phone);
    app.awaitOutcome(id, Status.RETRYING);

    app.delete("/v1/notifications/" + id).expect(202);

    app.awaitOutcome(id, Status.CANCELLED);
    assertThat(fcm.requests(phone)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"notifications", "users"})
  void aDeliveryOnItsWayIsNotSentAfterACancellationOrAnErasure(String withdrawn) {
    Phone phone = fcm.phone();
    fcm.requestsFor(phone).next(UNAVAILABLE.retryAfter(Duration.ofMinutes(5)));
    String id = fcm.send(phone);
    app.awaitOutcome(id, Status.RETRYING);
    app.delete("/v1/" + withdrawn + "/" + (withdrawn.equals("users") ? phone.user() : id))
        .expect(202);
    Waiting.patiently().until(() -> !fcm.hasTimer(id));

    publishAgain(id, Attempt.FIRST);

    app.awaitOutcome(fcm.send(fcm.phone()), Status.ACCEPTED);
    assertThat(fcm.requests(phone)).hasSize(1);
  }

  @Test
  void aDeliveryThatHasFailedForTooLongIsGivenUpAndCanBeReplayed() {
    Phone phone = fcm.phone();
    fcm.requestsFor(phone).next(UNAVAILABLE.retryAfter(Duration.ofMinutes(5)), UNAVAILABLE);
    String id = fcm.send(phone);
    app.awaitOutcome(id, Status.RETRYING);

    publishAgain(id, new Attempt(12, Instant.now().minus(Duration.ofHours(1)), 0));

    assertThat(fcm.awaitDeadLetter(id).path("reason").asText()).isEqualTo("retries-exhausted");
    app.post("/v1/dead-letters/replay?notificationId=" + id).expect(200);
    app.awaitOutcome(id, Status.ACCEPTED);
  }

  private void publishAgain(String id, Attempt attempt) {
    String topic = InnerTopics.deliveries(Provider.FCM, Lane.EXPRESS);
    Delivery first =
        belfry.kafka().records(topic).stream()
            .filter(record -> new String(record.value(), UTF_8).contains(id))
            .map(record -> Json.read(record.value(), Delivery.class))
            .findFirst()
            .orElseThrow();
    Delivery later =
        new Delivery(
            first.message(), first.user(), first.device(), first.presentation(), attempt, false);
    belfry
        .kafka()
        .publish(new ProducerRecord<>(topic, later.key().getBytes(UTF_8), Json.write(later)));
  }
}
