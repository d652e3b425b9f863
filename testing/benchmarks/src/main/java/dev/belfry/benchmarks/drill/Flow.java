package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Pace;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Publishes as a careful backend does: again with the same id, until Belfry or Kafka has said yes.
 */
final class Flow implements AutoCloseable {
  private static final int PER_SECOND = 1000;

  private final AppClient app;
  private final Producer<String, byte[]> producer;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private final ExecutorService pacer = Executors.newSingleThreadExecutor();

  Flow(AppClient app, Broker broker) {
    this.app = app;
    this.producer = broker.producer(Map.of("linger.ms", 20));
  }

  /** Completes when every event has been acknowledged. */
  CompletableFuture<Void> publish(List<Plan.Event> events) {
    return CompletableFuture.supplyAsync(() -> start(events), pacer)
        .thenCompose(sends -> CompletableFuture.allOf(sends.toArray(CompletableFuture<?>[]::new)));
  }

  /**
   * Waits until all that was given to {@link #publish} has been tried. Without Kafka it cannot be.
   */
  void awaitOffered(Duration longest) {
    CompletableFuture.supplyAsync(() -> true, pacer)
        .completeOnTimeout(false, longest.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  @Override
  public void close() {
    pacer.shutdownNow();
    threads.shutdownNow();
    producer.close(Duration.ZERO);
  }

  private List<CompletableFuture<?>> start(List<Plan.Event> events) {
    // However small the share, it lasts long enough for a fault to land inside it.
    Pace pace = new Pace(Math.max(1, Math.min(PER_SECOND, events.size() / 2)));
    List<CompletableFuture<?>> sends = new ArrayList<>();
    for (int at = 0; at < events.size(); at++) {
      Plan.Event event = events.get(at);
      pace.turn(at);
      sends.add(send(event, event.json()));
    }
    return sends;
  }

  /** Publishes one event at once, by its own way and as often as its backend does. */
  CompletableFuture<?> send(Plan.Event event, byte[] json) {
    String key = event.user().name();
    CompletableFuture<?> first =
        event.overHttp()
            ? CompletableFuture.runAsync(() -> post(json), threads)
            : produce(key, json);
    return event.repeated() ? CompletableFuture.allOf(first, produce(key, json)) : first;
  }

  CompletableFuture<?> produce(String key, byte[] json) {
    CompletableFuture<RecordMetadata> written = new CompletableFuture<>();
    var unused =
        producer.send(
            new ProducerRecord<>(Topics.NOTIFICATIONS, key, json),
            (place, failure) -> {
              if (failure == null) {
                written.complete(place);
              } else {
                written.completeExceptionally(failure);
              }
            });
    return written;
  }

  private void post(byte[] json) {
    Waiting.patiently()
        .atMost(Drill.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptions()
        .until(() -> app.post("/v1/notifications", json).status() == 202);
  }
}
