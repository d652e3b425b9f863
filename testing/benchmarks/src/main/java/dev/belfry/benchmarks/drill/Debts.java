package dev.belfry.benchmarks.drill;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends for the second app, and remembers the outcomes that each accepted request is owed. */
final class Debts implements AutoCloseable {
  /** Longer than the second app's ttl and any one wait, so what is open by then stays open. */
  private static final Duration STANDSTILL = Duration.ofSeconds(90);

  /**
   * What a request's history must come to.
   *
   * @param outcomes how many recipients or deliveries it counts at least
   * @param status the status that they must have; absent if any final one will do
   */
  record Owed(int outcomes, @Nullable Status status) {
    static final Owed AN_END = new Owed(1, null);

    boolean paidBy(JsonNode counts) {
      return Stream.of(Status.values())
              .noneMatch(each -> each.waiting() && counts.path(each.wire()).asInt() > 0)
          && (status == null
                  ? counts.valueStream().mapToInt(JsonNode::asInt).sum()
                  : counts.path(status.wire()).asInt())
              >= outcomes;
    }
  }

  private final AppClient app;
  private final Producer<String, byte[]> producer;
  private final Map<String, Owed> accepted = new ConcurrentHashMap<>();
  private final AtomicInteger ids = new AtomicInteger();

  Debts(AppClient app, Broker broker) {
    this.app = app;
    // Kafka judges a record's size once it is compressed.
    this.producer =
        broker.producer(
            Map.of("compression.type", "gzip", "max.request.size", 10_000_000, "linger.ms", 20));
  }

  String newId(String kind) {
    return kind + "-" + ids.incrementAndGet();
  }

  /**
   * The fields are JSON text, with single quotes for double ones, so that any number stays as it is
   * written.
   */
  static byte[] request(String id, String fields) {
    return "{'id':'%s','app':'%s',%s}"
        .formatted(id, Rogue.APP, fields)
        .replace('\'', '"')
        .getBytes(UTF_8);
  }

  void publish(String kind, String fields, Owed owed) {
    String id = newId(kind);
    var unused =
        producer.send(
            new ProducerRecord<>(Topics.NOTIFICATIONS, id, request(id, fields)),
            (place, failure) -> {
              if (failure == null) {
                owe(id, owed);
              }
            });
  }

  /** Belfry may refuse it, and then owes nothing. */
  void post(String kind, String fields, Owed owed) {
    String id = newId(kind);
    Reply reply = app.post("/v1/notifications", request(id, fields));
    reply.expect(202, 400, 413);
    if (reply.status() == 202) {
      owe(id, owed);
    }
  }

  void owe(String id, Owed owed) {
    accepted.put(id, owed);
  }

  int count() {
    return accepted.size();
  }

  /** Waits while the histories move, and describes those that have not come to what is owed. */
  List<String> unpaid() {
    producer.flush();
    Map<String, Owed> open = new TreeMap<>(accepted);
    // Asking for each of a flood's requests would take minutes.
    app.items("/v1/notifications?limit=1000")
        .forEach(
            item ->
                open.computeIfPresent(
                    item.path("id").asText(),
                    (id, owed) -> owed.paidBy(item.path("counts")) ? null : owed));
    AtomicLong movedAt = new AtomicLong(System.nanoTime());
    Waiting.patiently()
        .atMost(Drill.PATIENCE.multipliedBy(6))
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () -> {
              if (open.entrySet().removeIf(debt -> debt.getValue().paidBy(counts(debt.getKey())))) {
                movedAt.set(System.nanoTime());
              }
              return open.isEmpty() || System.nanoTime() - movedAt.get() > STANDSTILL.toNanos();
            });
    return open.keySet().stream()
        .map(id -> id + " is " + open.get(id) + ", and counts " + counts(id))
        .toList();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private JsonNode counts(String id) {
    return app.get("/v1/notifications/" + id + "?limit=1").json().path("counts");
  }
}
