package dev.belfry.benchmarks.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.benchmarks.Pace;
import dev.belfry.benchmarks.sink.Sink;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The app that makes trouble in the part {@code fairness}. Its pushes go to a sink of its own. */
final class Neighbour implements AutoCloseable {
  static final String APP = "shop";

  /** Stands in for a topic's name: the requests are posted, in arrays. */
  static final String HTTP = "HTTP";

  private static final int PER_ARRAY = 500;
  private static final int LISTED = 100;
  private static final int BODY_BYTES = 500_000;
  private static final int STALLED_PER_SECOND = 1000;

  /**
   * Requests of one kind.
   *
   * @param pushes what each leads to
   * @param ahead how many are kept under way, so that Belfry never runs out and the end is near
   */
  record Load(IntFunction<String> fields, int pushes, int ahead) {}

  private final Sink sink;
  private final int users;
  private final Producer<String, byte[]> producer;
  private final AppClient api;
  private final List<String> array = new ArrayList<>();
  private long due;
  private volatile boolean over;

  Neighbour(Rig rig, Sink sink, Belfry belfry, Broker broker) {

    this.sink = sink;
    this.api = belfry.app(APP);
    this.users = rig.users / 5;
    this.producer = broker.producer(Map.of("linger.ms", 5));
    Population.importDevices(belfry.app(APP), 0, users);
  }

  Load flood() {
    return new Load(at -> to(Chat.user(at % users)) + "\"body\":\"" + Chat.BODY + "\"", 1, users);
  }

  Load largeBodies() {
    String listed =
        IntStream.range(0, LISTED).mapToObj(Chat::user).collect(Collectors.joining("\",\""));
    // Noise, since repeated text would compress to nothing.
    byte[] noise = new byte[BODY_BYTES * 3 / 4];
    new SplittableRandom(1).nextBytes(noise);
    String fields = to(listed) + "\"body\":\"" + Base64.getEncoder().encodeToString(noise) + "\"";
    return new Load(at -> fields, LISTED, 4);
  }

  Load templates(CostlyTemplate template) {
    return new Load(at -> to(Chat.user(at % users)) + template.fields(), 1, 50);
  }

  /** Keeps the load up from before the measurement until after it, and waits for all its pushes. */
  void during(Load load, String topic, Measurement measurement) throws InterruptedException {
    beside(
        measurement,
        at -> {
          while (due - sink.unexpected() >= (long) load.ahead() * load.pushes() && !over) {
            LockSupport.parkNanos(1_000_000);
          }
          publish(load, topic, at);
        });
    Waiting.patiently()
        .atMost(Duration.ofMinutes(5))
        .alias("the pushes of " + APP)
        .until(sink::unexpected, arrived -> arrived >= due);
  }

  /** Its provider takes requests and answers none. It does not recover, so this comes last. */
  void whileStalled(Measurement measurement) throws InterruptedException {
    sink.answerAfter(Duration.ofHours(1));
    Pace pace = new Pace(STALLED_PER_SECOND);
    Load load = flood();
    beside(
        measurement,
        at -> {
          pace.turn(at);
          publish(load, Topics.NOTIFICATIONS, at);
        });
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private void beside(Measurement measurement, IntConsumer step) throws InterruptedException {
    over = false;
    CompletableFuture<Void> sending =
        CompletableFuture.runAsync(
            () -> {
              for (int at = 0; !over; at++) {
                step.accept(at);
              }
            },
            work -> new Thread(work, APP).start());
    try {
      measurement.take();
    } finally {
      over = true;
    }
    sending.join();
  }

  private void publish(Load load, String topic, int number) {
    String request =
        "{\"id\":\""
            + Chat.newId()
            + "\",\"app\":\""
            + APP
            + "\","
            + load.fields().apply(number)
            + "}";
    if (topic.equals(HTTP)) {
      array.add(request);
      if (array.size() == PER_ARRAY) {
        api.post("/v1/notifications", ("[" + String.join(",", array) + "]").getBytes(UTF_8))
            .expect(202);
        due += (long) PER_ARRAY * load.pushes();
        array.clear();
      }
      return;
    }
    // A record that Kafka or Belfry refuses shows as a push that never comes.
    var unused =
        producer.send(
            new ProducerRecord<>(topic, Chat.user(number % users), request.getBytes(UTF_8)));
    due += load.pushes();
  }

  private static String to(String user) {
    return "\"to\":{\"users\":[\"" + user + "\"]},";
  }

  interface Measurement {
    void take() throws InterruptedException;
  }
}
