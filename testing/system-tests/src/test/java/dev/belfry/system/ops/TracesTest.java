package dev.belfry.system.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.simulator.script.Fault;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.system.ops.Collector.Producer;
import dev.belfry.system.ops.Collector.Seen;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A producer's trace, as a collector on loopback receives it. */
@SystemTest
class TracesTest {
  private static Collector collector;

  private final Belfry belfry;
  private final AppClient app;
  private final Producer producer = Producer.random();
  private final String user = Names.unique("user");

  TracesTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("ops-traces");
  }

  @BeforeAll
  static void listen(Belfry belfry) throws IOException {
    collector = new Collector(belfry.port("ops-collector"));
  }

  @AfterAll
  static void stopListening() {
    collector.close();
  }

  @Test
  void runsFromAKafkaHeaderThroughEachStageToTheProvider() {
    Phone phone = app.register(user, Provider.APNS);
    String event =
        "{'app': 'ops-traces', 'id': '%s', 'to': {'users': ['%s']}, 'body': 'Private words'}";
    String id = Names.unique("traced");
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(Topics.NOTIFICATIONS, Documents.bytes(event.formatted(id, user)));
    record.headers().add("traceparent", producer.traceparent().getBytes(UTF_8));
    belfry.kafka().publish(record);

    List<Seen> chain = collector.awaitChain(producer, span -> span.name().equals("send apns"));
    assertThat(chain)
        .extracting(span -> span.name().split("\\.", 2)[0])
        .containsExactly("gateway", "token", "preference", "dispatch", "send apns");
    assertThat(chain)
        .allSatisfy(
            span -> assertThat(span.attributes()).containsEntry("belfry.notification.id", id));
    assertThat(chain.get(3).events()).containsExactly("accepted");
    assertThat(chain.toString()).doesNotContain(user, phone.token(), "Private words");
    assertThat(collector.authorizations()).containsExactly("Bearer for-the-collector");
  }

  @Test
  void runsFromAnHttpHeaderAndOutlivesAStoredRetry() {
    Phone phone = app.register(user, Provider.FCM);
    belfry.simulator().fcm().forToken(phone.token()).next(Fault.status(503, "UNAVAILABLE"));
    send();

    collector.awaitChain(producer, span -> span.events().contains("retrying"));
    assertThat(
            collector.awaitChain(
                producer, span -> "accepted".equals(span.attributes().get("belfry.answer"))))
        .extracting(Seen::name)
        .startsWith("dispatch.timers.release")
        .endsWith("send fcm");
  }

  @Test
  void endsWhereANotificationIsSuppressed() {
    send();
    assertThat(collector.awaitChain(producer, span -> span.events().contains("suppressed")))
        .hasSize(3);
  }

  private void send() {
    app.with("traceparent", producer.traceparent())
        .post("/v1/notifications", "{'to': {'users': ['%s']}, 'body': 'Hi'}".formatted(user))
        .expect(202);
  }
}
