package dev.belfry.system.sending;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Requests that wait in the gateway, and their cancellation. */
@SystemTest
class SendAtTest {
  private final Belfry belfry;
  private final AppClient app;
  private final Phone phone;

  SendAtTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("sending");
    this.phone = app.register(Names.unique("user"), Provider.APNS);
  }

  @Test
  void itGoesAtItsTimeAndThenNoLongerCountsAsScheduled() {
    Instant due = Instant.now().plusSeconds(3).truncatedTo(ChronoUnit.MILLIS);

    String id = app.send(at(due, List.of(phone.user())));

    assertThat(phone.awaitPush().at()).isAfterOrEqualTo(due);
    assertThat(app.awaitCount(id, Status.ACCEPTED, 1).path("counts")).hasSize(1);
  }

  @Test
  void aTimeThatHasPassedMeansNow() {
    app.send(at(Instant.parse("2020-01-01T00:00:00Z"), List.of(phone.user())).put("ttl", 120));

    assertThat(phone.awaitPush().body()).contains("Later");
  }

  @Test
  void eachListedUserSeesItWaitAndThenCancelled() {
    Instant due = Instant.now().plus(Duration.ofDays(30)).truncatedTo(ChronoUnit.SECONDS);
    String id = app.send(at(due, List.of(phone.user(), Names.unique("user"))));
    app.awaitCount(id, Status.SCHEDULED, 2);
    assertThat(
            app.items("/v1/notifications?user=" + phone.user())
                .get(0)
                .at("/events/0/until")
                .asText())
        .isEqualTo(due.toString());
    assertThat(app.items("/v1/notifications?state=scheduled"))
        .extracting(item -> item.path("id").asText())
        .contains(id);

    app.delete("/v1/notifications/" + id).expect(202);

    assertThat(app.awaitCount(id, Status.CANCELLED, 2).path("counts")).hasSize(1);
    assertThat(phone.pushes()).isEmpty();
  }

  @Test
  void aCancellationMayOvertakeItsRequest() {
    String id = app.send(at(Instant.now().plusSeconds(3600), List.of(phone.user())));
    app.delete("/v1/notifications/" + id).expect(202);

    assertThat(app.awaitCount(id, Status.CANCELLED, 1).path("counts")).hasSize(1);
  }

  @Test
  void aScheduledBroadcastIsCancelledAsAWhole() {
    String id =
        app.send(
            at(Instant.now().plusSeconds(3600), List.of())
                .set("to", Documents.json("{'topic': 'news'}")));
    app.awaitCount(id, Status.SCHEDULED, 1);

    app.delete("/v1/notifications/" + id).expect(202);

    assertThat(app.awaitCount(id, Status.CANCELLED, 1).path("counts")).hasSize(1);
  }

  @Test
  void neitherAUserNorAnotherAppCanCancelIt() {
    String id = app.send(at(Instant.now().plusSeconds(3), List.of(phone.user())));

    app.asUser(phone.user()).delete("/v1/notifications/" + id).expect(403);
    belfry.app("sending-other").delete("/v1/notifications/" + id).expect(202);

    app.awaitCount(id, Status.ACCEPTED, 1);
  }

  private static ObjectNode at(Instant due, List<String> users) {
    return (ObjectNode)
        Documents.tree(
            Map.of("to", Map.of("users", users), "body", "Later", "sendAt", due.toString()));
  }
}
