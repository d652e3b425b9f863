package dev.belfry.kit.telemetry;

import dev.belfry.contract.Outcome;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Routed;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * What one piece of work adds to its notifications' traces. Stages and outboxes call it; a service
 * needs only {@link #call}. Thread-safe.
 */
public interface Trace {
  Trace OFF = new Trace() {};

  /** The W3C header, on HTTP requests and on Kafka records. */
  String HEADER = "traceparent";

  default void read(ConsumerRecord<String, byte[]> record, Object decoded) {}

  /** The record to publish in this one's place: a new request may start a trace of its own. */
  default Routed adopt(Routed record) {
    return record;
  }

  /** The header that makes the next stage's span a child of this one's, if the record is traced. */
  default @Nullable Header headerFor(Routed record) {
    return null;
  }

  default void note(Outcome outcome) {}

  /** Begins the span of one request to a provider. */
  default ProviderCall call(Delivery delivery) {
    return ProviderCall.UNTRACED;
  }

  default void end(@Nullable Throwable failure) {}
}
