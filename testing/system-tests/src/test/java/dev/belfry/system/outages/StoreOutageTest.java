package dev.belfry.system.outages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import org.junit.jupiter.api.Test;

/** With a store away, nothing is accepted that cannot be kept, and everything resumes unaided. */
@ReplicaTest
class StoreOutageTest {
  private final Fleet fleet;
  private final AppClient app;
  private final Phone phone;
  private final String chat;

  StoreOutageTest(Fleet fleet) {
    this.fleet = fleet;
    this.app = fleet.app("outages");
    this.phone = app.register(Names.unique("user"), Provider.APNS);
    this.chat = "{'to': {'users': ['%s']}, 'body': 'Hi'}".formatted(phone.user());
  }

  @Test
  void withoutPostgresEventsWaitInKafka() {
    fleet.stores().postgres().stop();
    String id = app.publish(chat);

    assertTryLater(app.put("/v1/preferences/" + phone.user(), "{'enabled': false}"));
    assertAliveButWaitingFor("PostgreSQL");
    assertThat(phone.pushes()).isEmpty();

    fleet.stores().postgres().start();
    assertDeliveredOnce(id);
  }

  @Test
  void withoutKafkaARequestIsRefusedAndCanBeSentAgain() {
    ObjectNode request = Documents.json(chat).put("id", Names.unique("id"));
    fleet.stores().kafka().stop();

    assertTryLater(app.post("/v1/notifications", request));
    assertAliveButWaitingFor("Kafka");

    fleet.stores().kafka().start();
    Waiting.patiently().until(() -> app.post("/v1/notifications", request).status() == 202);
    assertDeliveredOnce(request.path("id").asText());
  }

  @Test
  void withoutRedisPushesStillGo() {
    fleet.stores().redis().stop();

    assertDeliveredOnce(app.send(chat));
  }

  private void assertDeliveredOnce(String id) {
    phone.awaitPush();
    fleet.awaitReady();
    app.awaitCount(id, Status.ACCEPTED, 1);
    // A second one behind it shows that no repeat of the first is still on its way.
    app.awaitCount(app.send(chat), Status.ACCEPTED, 1);
    assertThat(phone.pushes()).hasSize(2);
    assertThat(app.items("/v1/dead-letters")).isEmpty();
  }

  private static void assertTryLater(Reply reply) {
    reply.expect(503);
    assertThat(reply.header("Retry-After")).matches("[0-9]+");
  }

  private void assertAliveButWaitingFor(String store) {
    fleet.all().parallelStream()
        .forEach(
            replica -> {
              Api management = Api.of(replica.managementUrl());
              assertThat(management.get("/q/health/ready").expect(503).toString()).contains(store);
              management.get("/q/health/live").expect(200);
            });
  }
}
