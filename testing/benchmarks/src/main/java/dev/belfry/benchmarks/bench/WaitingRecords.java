package dev.belfry.benchmarks.bench;

import static java.util.Objects.requireNonNull;

import dev.belfry.benchmarks.sink.Sink;
import dev.belfry.benchmarks.sink.Tokens;
import dev.belfry.contract.Address;
import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Topics;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Retirement;
import dev.belfry.pipeline.Routed;
import dev.belfry.pipeline.SignOut;
import dev.belfry.testbed.Broker;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Good records on every topic of an instance without PostgreSQL, which must pause every stage. */
record WaitingRecords(Broker broker, Set<String> topics) {
  /** More than any stage takes in hand. */
  private static final int ON_EACH_TOPIC = 8000;

  static WaitingRecords leave(Broker broker, Sink sink) {
    Map<String, byte[]> samples = samples(sink);
    Set<String> topics = broker.topics();
    try (Producer<String, byte[]> producer =
        broker.producer(Map.of("linger.ms", 20, "compression.type", "lz4"))) {
      for (String topic : topics) {
        byte[] sample = requireNonNull(samples.get(topic), "There is no sample for " + topic);
        for (int at = 0; at < ON_EACH_TOPIC; at++) {
          // One that Kafka refuses shows as a stage that is not paused.
          var unused = producer.send(new ProducerRecord<>(topic, Chat.user(at), sample));
        }
      }
    }
    return new WaitingRecords(broker, topics);
  }

  /** Throws if a topic has been read to its end, since its stage was then idle and not paused. */
  void checkStillWaiting() {
    List<String> read = topics.stream().filter(topic -> broker.consumed(topic, "belfry.")).toList();
    if (!read.isEmpty()) {
      throw new IllegalStateException("These topics were read without PostgreSQL: " + read);
    }
  }

  private static Map<String, byte[]> samples(Sink sink) {
    Instant now = Clock.tickMillis(ZoneOffset.UTC).instant();
    String user = Chat.user(0);
    String token = Tokens.apns(0);
    Device phone = Device.of(Ids.of(token).toString(), Address.of(Provider.APNS, token));
    Notification content = Notification.builder().body(Chat.BODY).build();
    Map<String, byte[]> samples = new HashMap<>();
    List<Routed> records =
        new ArrayList<>(
            List.of(
                new Command.Cancel(Rig.APP, "unknown", now),
                new SignOut(Rig.APP, phone.id(), now),
                new Retirement(Rig.APP, Provider.APNS, token, "Unregistered", now),
                new AvatarSource(Rig.APP, "a".repeat(22), sink.url(), user, now, now)));
    for (Lane lane : Lane.values()) {
      Message message = new Message(Rig.APP, "waiting", content, lane, now, now, null, null);
      Request request = new Request(message, Audience.of(user), null);
      records.add(request);
      records.add(new Recipient(message, user, List.of(phone), null, false, null));
      for (Provider provider : Provider.values()) {
        Device device = Device.of(phone.id(), Address.of(provider, token));
        Presentation plain = new Presentation(null, null, null, false);
        records.add(new Delivery(message, user, device, plain, Attempt.FIRST, false));
      }
      samples.put(lane.twin(Topics.NOTIFICATIONS), Chat.to(user, "waiting", ""));
    }
    records.forEach(record -> samples.put(record.topic(), Json.write(record)));

    Subject subject = (Subject) records.get(records.size() - 1);
    // A route has nothing to store for a push that was accepted.
    byte[] outcome = Json.write(Outcome.of(subject, Status.FAILED, now));
    samples.put(Topics.OUTCOMES, outcome);
    samples.put(InnerTopics.ROUTE_PROGRESS, outcome);
    samples.put(
        Topics.DEAD_LETTERS,
        Json.write(
            DeadLetter.of(
                Ids.of("waiting"),
                subject,
                "invalid",
                "A sample",
                now,
                Topics.NOTIFICATIONS,
                user,
                null)));
    return samples;
  }
}
