package dev.belfry.kit.kafka;

import dev.belfry.contract.Json;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.Lane;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What is done with the records of one channel, batch by batch. They are acknowledged only when
 * their batch's {@link Outbox} is done, so a handler must be safe to run again on the same records.
 *
 * <p>When a batch fails by an {@link Outage} it is tried again for as long as that lasts. After any
 * other failure it is halved until the item at fault is alone, and that one is dead-lettered.
 *
 * @param mostInFlight how many items may be in batches that are not yet done
 * @param cadence the least time from one batch to the next, unless that is full. Much of a batch's
 *     cost is the same whatever its size
 * @param takesTurns whether its batches wait for {@link BulkTurns}
 */
public record Stage<T>(
    String name,
    Format<T> format,
    Handler<T> handler,
    int mostPerBatch,
    int mostInFlight,
    Duration cadence,
    boolean takesTurns) {

  /** Called on the stage's own thread, one batch after another. */
  public interface Handler<T> {
    void handle(List<T> batch, Outbox outbox);

    /** Undoes whatever would spoil the replay of a record that is about to be dead-lettered. */
    default void beforeQuarantine(ConsumerRecord<String, byte[]> record) {}
  }

  /** A stage that reads Belfry's own records. */
  public static <T> Stage<T> of(String name, Class<T> type, Handler<T> handler) {
    return decoding(name, record -> Json.read(record.value(), type), handler);
  }

  /** One lane's stage of the pipeline. */
  public static <T extends Carrier> Stage<T> of(
      String name, Lane lane, Class<T> type, Handler<T> handler) {
    Stage<T> stage = reading(lane.twin(name), new CarrierFormat<>(type), handler);
    return lane == Lane.BULK ? stage.takingTurns(true).every(Duration.ofMillis(50)) : stage;
  }

  /** A stage that needs the raw record: its bytes, headers, time or offset. */
  public static <T> Stage<T> decoding(
      String name, Function<ConsumerRecord<String, byte[]>, T> decoder, Handler<T> handler) {
    return reading(name, record -> List.of(decoder.apply(record)), handler);
  }

  public Stage<T> bounded(int mostPerBatch, int mostInFlight) {
    return new Stage<>(name, format, handler, mostPerBatch, mostInFlight, cadence, takesTurns);
  }

  public Stage<T> every(Duration cadence) {
    return new Stage<>(name, format, handler, mostPerBatch, mostInFlight, cadence, takesTurns);
  }

  public Stage<T> takingTurns(boolean takesTurns) {
    return new Stage<>(name, format, handler, mostPerBatch, mostInFlight, cadence, takesTurns);
  }

  /** A stage with a format of its own. */
  public static <T> Stage<T> reading(String name, Format<T> format, Handler<T> handler) {
    return new Stage<>(name, format, handler, 2000, 4000, Duration.ofMillis(10), false);
  }
}
