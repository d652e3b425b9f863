package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.sink.Arrivals;
import dev.belfry.benchmarks.sink.Tokens;
import dev.belfry.contract.Address;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.NotificationReader;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Waiting;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Feeds the dispatch stage as the preference stage would. A round is written in a transaction, so
 * the stage sees none of it until the clock starts, and the writing is not counted against it.
 */
final class ReadyDeliveries implements AutoCloseable {
  private static final Presentation WITH_SOUND =
      new Presentation("dm.aiff", "chat-messages", null, false);

  private final Rig rig;
  private final Broker broker;
  private final Producer<String, byte[]> producer;
  private final Notification content =
      NotificationReader.read(Chat.toEveryone("any")).toBuilder()
          .id(null)
          .app(null)
          .to(null)
          .build();

  ReadyDeliveries(Rig rig, Broker broker) {
    this.rig = rig;
    this.broker = broker;
    this.producer =
        broker.producer(
            Map.of(
                "transactional.id", "bench", "transaction.timeout.ms", 300_000, "linger.ms", 20));
    producer.initTransactions();
  }

  double perSecond(Provider provider, int count) throws InterruptedException {
    producer.beginTransaction();
    for (int at = 0; at < count; at++) {
      Delivery delivery = delivery(provider, at);
      var unused =
          producer.send(
              new ProducerRecord<>(delivery.topic(), delivery.key(), Json.write(delivery)));
    }
    producer.flush();
    Cpu.awaitLull();
    Arrivals arrivals = rig.sink.expect(0, count);
    long outcomes = broker.size(Topics.OUTCOMES) + count;
    long began = System.nanoTime();
    producer.commitTransaction();
    arrivals.await(count, rig.progress.towards(count));
    Waiting.patiently().until(() -> broker.size(Topics.OUTCOMES) >= outcomes);
    double rate = Rig.perSecond(count, began);
    rig.sink.settle(arrivals, count);
    return rate;
  }

  @Override
  public void close() {
    producer.close();
  }

  private Delivery delivery(Provider provider, int number) {
    Instant now = Clock.tickMillis(ZoneOffset.UTC).instant();
    Message message =
        new Message(Rig.APP, Chat.newId(), content, Lane.EXPRESS, now, now, null, null);
    String token = provider == Provider.APNS ? Tokens.apns(number) : Tokens.fcm(number);
    Device device = Device.of(Ids.of(token).toString(), Address.of(provider, token));
    return new Delivery(message, Chat.user(number), device, WITH_SOUND, Attempt.FIRST, false);
  }
}
