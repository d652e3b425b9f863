package dev.belfry.kit.channels;

import io.smallrye.mutiny.Multi;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import jakarta.inject.Singleton;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.eclipse.microprofile.reactive.messaging.Outgoing;

/**
 * The two channels that everything is published through. Bulk records have their own, so that they
 * never delay the rest.
 *
 * <p>Records are handed to a channel's producer and not to its stream. That costs a tenth as much,
 * and a full buffer then slows the sender down.
 */
@Singleton
public class OutgoingChannels {
  public static final String EXPRESS = "express";
  public static final String BULK = "bulk";

  private final KafkaClientService clients;

  OutgoingChannels(KafkaClientService clients) {
    this.clients = clients;
  }

  /** Made at its first use, which fails for as long as the brokers' names do not resolve. */
  public Producer<String, byte[]> producer(String channel) {
    KafkaProducer<String, byte[]> producer = clients.getProducer(channel);
    Producer<String, byte[]> made = producer.unwrap();
    return made != null
        ? made
        : producer
            .runOnSendingThread(Function.<Producer<String, byte[]>>identity())
            .await()
            .indefinitely();
  }

  @Outgoing(EXPRESS)
  Multi<byte[]> express() {
    return Multi.createFrom().nothing();
  }

  @Outgoing(BULK)
  Multi<byte[]> bulk() {
    return Multi.createFrom().nothing();
  }
}
