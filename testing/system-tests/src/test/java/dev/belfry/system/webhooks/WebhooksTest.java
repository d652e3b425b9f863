package dev.belfry.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Outcomes sent to a backend over HTTP. */
@SystemTest
class WebhooksTest {
  private static final List<String> SECRETS =
      List.of(
          "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=",
          "whsec_ZmVkY2JhOTg3NjU0MzIxMGZlZGNiYTk4NzY1NDMyMTA=");

  private static Backend backend;

  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("usér");
  private final String id = Names.unique("id");

  WebhooksTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("webhooks");
  }

  @BeforeAll
  static void listen(Belfry belfry) throws IOException {
    backend = new Backend(belfry.port("webhooks"));
  }

  @AfterAll
  static void stop() {
    backend.close();
  }

  @Test
  void theSpecificationsOwnLibraryAcceptsACallUnderEitherSecret() throws Exception {
    app.register(user, Provider.APNS);

    app.send(chat());

    Backend.Call call = backend.await("/all", id, 1).get(0);
    for (String secret : SECRETS) {
      new Webhook(secret).verify(call.body(), call.headers().map());
    }
    assertThatThrownBy(
            () -> new Webhook(SECRETS.get(0)).verify(call.body() + " ", call.headers().map()))
        .isInstanceOf(WebhookVerificationException.class);
    assertThat(call.json().path("type").asText()).isEqualTo("notification.accepted");
    assertThat(call.json().path("data")).isEqualTo(app.awaitOutcome(id, Status.ACCEPTED));
  }

  @Test
  void aWebhookGetsOnlyItsOwnAppAndStatuses() {
    AppClient other = belfry.app("sending-other");
    String foreign = other.send(chat().put("id", Names.unique("id")));
    other.awaitOutcome(foreign, Status.SUPPRESSED);
    app.register(user, Provider.APNS);

    app.send(chat().set("to", Documents.tree(Map.of("users", List.of(user, "nobody")))));

    backend.await("/all", id, 2);
    awaitQueueWithout(id);
    assertThat(backend.calls("/suppressions", id))
        .extracting(call -> call.json().at("/data/user").asText())
        .containsExactly("nobody");
    assertThat(backend.calls("/all", foreign)).isEmpty();
  }

  @Test
  void aRefusedOrRedirectedCallIsMadeAgainWithTheSameId() {
    Iterator<Integer> statuses = List.of(500, 307, 429, 200).iterator();
    backend.answer("/all", id, statuses::next);

    app.send(chat());

    backend.await("/all", id, 4);
    awaitQueueWithout(id);
    assertThat(backend.calls("/all", id))
        .hasSize(4)
        .extracting(Backend.Call::id)
        .containsOnly(backend.calls("/all", id).get(0).id());
    assertThat(backend.calls("/elsewhere", id)).isEmpty();
  }

  @Test
  void goneEndsTheTries() {
    backend.answer("/all", id, () -> 410);

    app.send(chat());

    backend.await("/all", id, 1);
    awaitQueueWithout(id);
    assertThat(backend.calls("/all", id)).hasSize(1);
    assertThat(
            belfry.metric("belfry_webhook_calls_total", "app=\"webhooks\"", "result=\"abandoned\""))
        .isPositive();
  }

  @Test
  void aCallThatIsNeverAnsweredTimesOutAndIsMadeAgain() {
    CompletableFuture<Integer> answer = new CompletableFuture<>();
    backend.answer("/impatient", id, answer::get);

    app.publish(chat().put("ttl", -1));

    backend.await("/impatient", id, 2);
    answer.complete(204);
    awaitQueueWithout(id);
  }

  @Test
  void aReceiverThatHangsHoldsUpNeitherTheOthersNorTheHistory() {
    CompletableFuture<Integer> answer = new CompletableFuture<>();
    backend.answer("/slow", id, answer::get);
    app.send(chat().put("sendAt", Instant.now().plusSeconds(3600).toString()));
    app.delete("/v1/notifications/" + id).expect(202);
    backend.await("/slow", id, 1);

    String next = app.send(chat().put("id", Names.unique("id")));

    backend.await("/all", next, 1);
    app.awaitOutcome(next, Status.SUPPRESSED);
    assertThat(backend.calls("/slow", id)).as("still the first call, unanswered").hasSize(1);
    answer.complete(204);
  }

  @Test
  void erasingAUserEndsTheCallsAboutThem() {
    backend.answer("/all", id, () -> 503);
    app.send(chat());
    backend.await("/all", id, 2);

    app.delete("/v1/users/" + Api.encode(user)).expect(202);

    awaitQueueWithout(id);
  }

  private ObjectNode chat() {
    return Documents.json(
        "{'id': '%s', 'to': {'users': ['%s']}, 'body': 'Hi'}".formatted(id, user));
  }

  /** Once nothing about it is queued, no further call can come. */
  private void awaitQueueWithout(String notificationId) {
    Waiting.patiently()
        .until(
            () -> {
              try (Connection database = belfry.database();
                  PreparedStatement queued =
                      database.prepareStatement(
                          "SELECT FROM gateway.webhook_calls WHERE strpos(body, ?) > 0")) {
                queued.setString(1, notificationId);
                return !queued.executeQuery().next();
              }
            });
  }
}
