package dev.belfry.system.preferences;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class RoutesTest {
  private static final String ORDER = "{'category': 'orders'}";
  private static final String WITHIN =
      "{'route': {'mode': 'first', 'channels': ['push', 'sms'], 'escalateAfter': %d}}";

  private final Belfry belfry;
  private final User user;
  private final AppClient app;
  private final Phone sms;

  RoutesTest(Belfry belfry) {
    this.belfry = belfry;
    user = User.of(belfry);
    app = user.app();
    sms = app.register(user.id(), Provider.SMS);
  }

  @Test
  void allUsesEveryChannelThatIsOn() {
    String everywhere = "{'route': {'mode': 'all', 'channels': ['push', 'inbox', 'sms']}}";
    app.awaitCount(user.send(everywhere), Status.ACCEPTED, 3);

    user.choose("{'channels': {'sms': false}}");
    String id = user.send(everywhere);

    app.awaitCount(id, Status.ACCEPTED, 2);
    assertThat(User.reason(app.awaitOutcome(id, Status.SUPPRESSED)))
        .isEqualTo("opted-out channels.sms");
    assertThat(sms.pushes()).hasSize(1);
  }

  @Test
  void firstPassesOverAChannelThatIsOffOrHasNoDevice() {
    user.choose("{'categories': {'orders': {'channels': {'push': false}}}}");
    user.send(ORDER);
    sms.awaitPushes(1);
    user.send("{'route': {'mode': 'first', 'channels': ['email', 'sms', 'push']}}");
    sms.awaitPushes(2);
    assertThat(user.bodiesSoFar()).isEmpty();
  }

  @Test
  void firstMovesOnOnlyWhenEveryDeliveryHasFailed() {
    Phone tablet = app.register(user.id(), Provider.APNS);
    uninstall(tablet);
    app.awaitOutcome(
        user.send("{'category': 'orders', 'body': 'Packed'}", Status.FAILED), Status.ACCEPTED);
    user.skipTo("escalation");
    Waiting.patiently().until(() -> user.rowsIn("timers") == 0);

    uninstall(app.register(user.id(), Provider.APNS));
    uninstall(user.phone());
    app.awaitCount(
        user.send("{'category': 'orders', 'body': 'Shipped'}", Status.ACCEPTED), Status.FAILED, 2);

    assertThat(sms.pushes())
        .singleElement()
        .satisfies(text -> assertThat(text.body()).contains("Shipped"));
  }

  @Test
  void aRetryWhoseDeviceIsGoneMovesTheRouteOn() {
    belfry
        .simulator()
        .apns()
        .forToken(user.phone().token())
        .always(Fault.status(429, "TooManyRequests"));
    user.send(ORDER, Status.RETRYING);
    app.delete("/v1/devices/" + user.phone().id()).expect(204);
    assertThat(sms.awaitPushes(1)).hasSize(1);
  }

  @Test
  void itEscalatesWhenNoDeviceReportsInTime() {
    Instant sent = Instant.now();
    String id = user.send(WITHIN.formatted(2));
    assertThat(sms.awaitPush().at()).isAfter(sent.plusMillis(1999));
    app.awaitCount(id, Status.ACCEPTED, 2);
  }

  @Test
  void aReportOrACancellationStopsTheEscalation() {
    String opened = user.send(WITHIN.formatted(3600), Status.ACCEPTED);
    app.asUser(user.id())
        .post("/v1/notifications/" + opened + "/events", "{'type': 'opened'}")
        .expect(202);
    Waiting.patiently().until(() -> user.rowsIn("timers") == 0);

    user.cancel(user.send(WITHIN.formatted(3600), Status.ACCEPTED));
    user.skipTo("escalation");
    Waiting.patiently().until(() -> user.rowsIn("timers") == 0);

    user.send("{'route': {'channels': ['sms']}}", Status.ACCEPTED);
    assertThat(sms.pushes()).hasSize(1);
  }

  @Test
  void aFailureAfterTheTimeoutDoesNotEscalateAgain() {
    String id;
    try (Rule busy =
        belfry
            .simulator()
            .apns()
            .forToken(user.phone().token())
            .always(Fault.status(429, "TooManyRequests"))) {
      id = user.send(WITHIN.formatted(1));
      sms.awaitPush();
      Waiting.patiently().until(() -> busy.hits() > 0);
      uninstall(user.phone());
    }
    app.awaitOutcome(id, Status.FAILED);
    String last = user.send(WITHIN.formatted(1));

    // Dispatch would skip a second SMS, so look at what it was handed.
    Waiting.patiently().until(() -> sms.pushes().size() > 1 && smsDeliveries(last) == 1);
    assertThat(smsDeliveries(id)).isEqualTo(1);
  }

  private long smsDeliveries(String id) {
    return belfry.kafka().records(InnerTopics.deliveries(Provider.SMS, Lane.EXPRESS)).stream()
        .filter(record -> new String(record.value(), UTF_8).contains(id))
        .count();
  }

  private void uninstall(Phone phone) {
    belfry.simulator().apns().forToken(phone.token()).always(Fault.status(410, "Unregistered"));
  }
}
