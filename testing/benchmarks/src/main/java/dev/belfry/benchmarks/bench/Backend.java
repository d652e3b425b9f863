package dev.belfry.benchmarks.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.benchmarks.sink.Arrivals;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishes as a backend would, and times each load until both sink and history have all of it. */
final class Backend implements AutoCloseable {
  private static final int HISTORY_SAMPLES = 20;

  /** Coprime with any likely number of users, so that a round visits each once, out of order. */
  private static final long STRIDE = 1_000_003;

  private final Rig rig;
  private final AppClient app;
  private final Broker broker;
  private final Producer<String, byte[]> producer;

  Backend(Rig rig, Belfry belfry) {
    this.rig = rig;
    this.app = belfry.app(Rig.APP);
    this.broker = new Broker(belfry.kafka().bootstrapServers());
    this.producer = broker.producer(Map.of("linger.ms", 1));
  }

  /** One event for each of the first {@code users}. Returns the rate. */
  double events(int users) throws InterruptedException {
    return events(users, () -> {});
  }

  /** As {@link #events(int)}, with a step between the publishing and the waiting. */
  double events(int users, Runnable oncePublished) throws InterruptedException {
    Arrivals arrivals = rig.sink.expect(0, users);
    long outcomes = broker.size(Topics.OUTCOMES) + users;
    List<String> samples = new ArrayList<>();
    long began = System.nanoTime();
    for (int at = 0; at < users; at++) {
      String id = Chat.newId();
      chat((int) (at * STRIDE % users), id, "");
      if ((at + 1) % (users / HISTORY_SAMPLES) == 0) {
        samples.add(id);
      }
    }
    producer.flush();
    oncePublished.run();
    arrivals.await(users, rig.progress.towards(users));
    awaitHistory(outcomes);
    double rate = Rig.perSecond(users, began);
    rig.sink.settle(arrivals, users);
    samples.forEach(id -> checkAccepted(id, 1));
    return rate;
  }

  /**
   * One event for each of the first {@code users} while the sink is out of order. The breaker
   * opens, and they wait on disk until each has a {@code retrying} outcome.
   */
  void eventsThroughBacklog(int users) throws InterruptedException {
    Arrivals arrivals = rig.sink.expect(0, users);
    long outcomes = broker.size(Topics.OUTCOMES);
    rig.sink.refuse(true);
    try {
      for (int at = 0; at < users; at++) {
        chat((int) (at * STRIDE % users), Chat.newId(), "");
      }
      producer.flush();
      awaitHistory(outcomes + users);
    } finally {
      rig.sink.refuse(false);
    }
    arrivals.await(users, rig.progress.towards(users));
    awaitHistory(outcomes + 2L * users);
    rig.sink.settle(arrivals, users);
  }

  /** One request to everyone. {@code onceSent} runs when the last device has it. */
  double broadcast(int devices, Runnable onceSent) throws InterruptedException {
    Arrivals arrivals = rig.sink.expect(0, devices);
    long outcomes = broker.size(Topics.OUTCOMES) + devices;
    String id = Chat.newId();
    long began = System.nanoTime();
    publish(id, Chat.toEveryone(id));
    arrivals.await(devices, rig.progress.towards(devices));
    onceSent.run();
    awaitHistory(outcomes);
    double rate = Rig.perSecond(devices, began);
    rig.sink.settle(arrivals, devices);
    checkAccepted(id, devices);
    return rate;
  }

  void chat(int user, String id, String furtherFields) {
    String name = Chat.user(user);
    publish(name, Chat.to(name, id, furtherFields));
  }

  /** Waits until the history has every outcome so far, and at least this many. */
  void awaitHistory(long outcomes) {
    Waiting.patiently()
        .atMost(Duration.ofMinutes(10))
        .until(
            () ->
                broker.size(Topics.OUTCOMES) >= outcomes
                    && broker.consumed(Topics.OUTCOMES, "belfry.gateway."));
  }

  Broker broker() {
    return broker;
  }

  @Override
  public void close() {
    producer.close();
    broker.close();
  }

  private void publish(String key, byte[] request) {
    // A record that Kafka refuses shows as a push that never comes.
    var unused = producer.send(new ProducerRecord<>(Topics.NOTIFICATIONS, key, request));
  }

  private void checkAccepted(String id, int devices) {
    JsonNode counts = app.get("/v1/notifications/" + id + "?limit=1").expect(200).path("counts");
    if (counts.path("accepted").asInt() != devices) {
      throw new IllegalStateException(
          "The history counts " + counts + " for " + devices + " pushes");
    }
  }
}
