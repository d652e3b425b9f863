package dev.belfry.kit.kafka;

import dev.belfry.contract.pipeline.Lane;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One consumer: what it reads, and what it does with each batch. An offset is committed only when
 * its batch's {@link Outbox} is done, so a handler must be safe to run again on the same records.
 *
 * <p>When a batch fails by an {@link Outage} it is tried again for as long as that lasts. After any
 * other failure it is halved until the record at fault is alone, and that one is dead-lettered.
 *
 * @param mostInFlight how many records may be in batches that are not yet done
 * @param gather how long to wait after a small batch, where throughput matters more than latency
 */
public record Stage<T>(
    String name,
    List<String> topics,
    Function<ConsumerRecord<String, byte[]>, T> decoder,
    Handler<T> handler,
    int mostPerBatch,
    int mostInFlight,
    Duration gather) {

  /** Called on the stage's own thread, one batch after another. */
  public interface Handler<T> {
    void handle(List<T> batch, Outbox outbox);
  }

  /** A stage that reads Belfry's own records. */
  public static <T> Stage<T> of(String name, String topic, Class<T> type, Handler<T> handler) {
    return decoding(name, List.of(topic), record -> Carriers.read(record.value(), type), handler);
  }

  /** One lane's stage. The bulk one gathers its batches. */
  public static <T> Stage<T> of(
      String name, Lane lane, String topic, Class<T> type, Handler<T> handler) {
    Stage<T> stage = of(lane.twin(name), topic, type, handler);
    return lane == Lane.BULK ? stage.gathering(Duration.ofMillis(25)) : stage;
  }

  /** A stage that needs the raw record: its bytes, headers, time or offset. */
  public static <T> Stage<T> decoding(
      String name,
      List<String> topics,
      Function<ConsumerRecord<String, byte[]>, T> decoder,
      Handler<T> handler) {
    return new Stage<>(name, topics, decoder, handler, 1000, 4000, Duration.ZERO);
  }

  public Stage<T> bounded(int mostPerBatch, int mostInFlight) {
    return new Stage<>(name, topics, decoder, handler, mostPerBatch, mostInFlight, gather);
  }

  public Stage<T> gathering(Duration gather) {
    return new Stage<>(name, topics, decoder, handler, mostPerBatch, mostInFlight, gather);
  }
}
