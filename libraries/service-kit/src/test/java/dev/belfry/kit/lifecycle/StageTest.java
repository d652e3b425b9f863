package dev.belfry.kit.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.kit.Carriers;
import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.kit.channels.OutgoingChannels;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Recipient;
import dev.belfry.settings.SettingsLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** A stage's promises, on a real broker. */
class StageTest extends StageTestBase {
  @Test
  void aRecordThatCrashesTheStageIsDeadLetteredAlone() throws Exception {
    create(topic, 1);
    List<String> records = publish(0, 200);
    start(
        (batch, outbox) -> {
          if (batch.contains("137")) {
            throw new IllegalStateException("a bug");
          }
          handled.addAll(batch);
        });

    patiently().until(() -> committed() == 200);

    assertThat(handled)
        .containsExactlyInAnyOrderElementsOf(
            records.stream().filter(record -> !record.equals("137")).toList());
    assertThat(deadLetters())
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.original()).isEqualTo("137");
              assertThat(letter.detail()).contains("a bug");
            });
  }

  @Test
  void oneInABundleThatCrashesTheStageIsDeadLetteredAloneAndTheOffsetWaitsForTheRest()
      throws Exception {
    topic = InnerTopics.deliveries(Provider.APNS, Lane.BULK);
    create(topic, 1);
    Message message = Carriers.message("news", "Hi");
    List<Delivery> deliveries =
        IntStream.range(0, 40).mapToObj(n -> Carriers.delivery(message, "user-" + n)).toList();
    publisher.publish(outbox -> outbox.sendAll(deliveries));
    CompletableFuture<Void> last = new CompletableFuture<>();
    start(
        Stage.of(
            "bundles",
            Lane.BULK,
            Delivery.class,
            (batch, outbox) -> {
              if (batch.contains(deliveries.get(3)) || batch.contains(deliveries.get(7))) {
                throw new IllegalStateException("a bug");
              }
              if (batch.contains(deliveries.get(39))) {
                outbox.waitFor(last);
              }
              batch.forEach(delivery -> handled.add(delivery.user()));
            }));

    patiently().until(() -> handled.size() == 38);
    patiently().during(Duration.ofSeconds(1)).until(() -> committed() == 0);
    last.complete(null);
    patiently().until(() -> committed() == 1);
    assertThat(handled).hasSize(38).doesNotHaveDuplicates();
    List<DeadLetter> letters = deadLetters();
    assertThat(letters).extracting(DeadLetter::id).doesNotHaveDuplicates();
    assertThat(letters)
        .extracting(
            letter -> Json.read(letter.original().getBytes(UTF_8), Delivery.class), DeadLetter::key)
        .containsExactly(
            tuple(deliveries.get(3), "demo/user-3"), tuple(deliveries.get(7), "demo/user-7"));
  }

  @Test
  void bundlesKeepEachUsersOrderAndTheBoundOfABatch() throws Exception {
    topic = InnerTopics.recipients(Lane.BULK);
    create(topic, 5);
    List<Recipient> sent = new ArrayList<>();
    for (String id : List.of("first", "second", "third")) {
      Message message = Carriers.message(id, "Hi");
      List<Recipient> crowd =
          IntStream.range(0, 1000)
              .mapToObj(n -> Carriers.recipient(message, "user-" + n, 1))
              .toList();
      publisher.publish(
          outbox -> {
            if (id.equals("second")) {
              crowd.forEach(outbox::send);
            } else {
              outbox.sendAll(crowd);
            }
          });
      sent.addAll(crowd);
    }
    List<List<Recipient>> batches = new CopyOnWriteArrayList<>();
    start(
        Stage.<Recipient>of(
                "bundles", Lane.BULK, Recipient.class, (batch, outbox) -> batches.add(batch))
            .bounded(150, 300));

    patiently().until(() -> batches.stream().mapToInt(List::size).sum() >= sent.size());
    assertThat(batches).allMatch(batch -> batch.size() <= 150);
    assertThat(batches.stream().flatMap(List::stream).collect(groupingBy(Recipient::key)))
        .isEqualTo(sent.stream().collect(groupingBy(Recipient::key)));
    Map<String, Set<Integer>> partitions = new HashMap<>();
    for (ConsumerRecord<String, byte[]> record : records(topic, 5)) {
      for (JsonNode user : Json.parse(record.value()).findValues("user")) {
        partitions.computeIfAbsent(user.asText(), first -> new HashSet<>()).add(record.partition());
      }
    }
    assertThat(partitions.values()).hasSize(1000).allMatch(ofUser -> ofUser.size() == 1);
  }

  @Test
  void anOutageIsWaitedOutAndCostsNoRecordItsTurn() throws Exception {
    create(topic, 1);
    List<String> records = publish(0, 1);
    AtomicInteger tries = new AtomicInteger();
    // More often than a record may crash its stage.
    Worker worker =
        start(
            (batch, outbox) -> {
              if (tries.incrementAndGet() <= 4) {
                throw new Outage("The database is away", null);
              }
              handled.addAll(batch);
            });
    patiently().until(() -> tries.get() > 0);
    records.addAll(publish(1, 50));

    patiently().until(() -> committed() == 50);

    assertThat(handled).isEqualTo(records);
    assertThat(deadLetters()).isEmpty();
    assertThat(worker.alive()).isTrue();
  }

  @Test
  void noOffsetIsCommittedPastAnEffectThatHasNotEnded() throws Exception {
    create(topic, 1);
    CompletableFuture<Void> slow = new CompletableFuture<>();
    start(
        (batch, outbox) -> {
          if (batch.contains("1")) {
            outbox.waitFor(slow);
          }
          handled.addAll(batch);
        });
    for (int record = 0; record < 3; record++) {
      String last = publish(record, record + 1).get(0);
      patiently().until(() -> handled.contains(last));
    }

    patiently().during(Duration.ofSeconds(1)).until(() -> committed() == 1);
    slow.complete(null);
    patiently().until(() -> committed() == 3);
  }

  @Test
  void aReplicaThatJoinsAndOneThatStopsRepeatNothing() throws Exception {
    create(topic, 4);
    Executor later = CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS);
    Stage.Handler<String> slowly =
        (batch, outbox) ->
            outbox.waitFor(CompletableFuture.runAsync(() -> handled.addAll(batch), later));
    AtomicInteger published = new AtomicInteger();
    Callable<List<String>> more = () -> publish(published.get(), published.addAndGet(20));
    AtomicBoolean secondWorks = new AtomicBoolean();

    Worker first = start(slowly);
    patiently().until(more, unused -> !handled.isEmpty());
    start(
        (batch, outbox) -> {
          secondWorks.set(true);
          slowly.handle(batch, outbox);
        });
    patiently().until(more, unused -> secondWorks.get());
    first.stop();
    patiently().until(more, unused -> first.awaitEnd(Duration.ZERO));
    patiently().until(() -> committed() == published.get());

    assertThat(handled).hasSize(published.get()).doesNotHaveDuplicates();
  }

  @Test
  void aRebalanceDuringAnOutageKeepsTheRecordsOfThePartitionsThatStay() throws Exception {
    create(topic, 4);
    List<String> records = publish(0, 3000);
    AtomicBoolean away = new AtomicBoolean(true);
    AtomicInteger tries = new AtomicInteger();
    Stage<String> stage =
        Stage.<String>decoding(
                topic,
                record -> new String(record.value(), UTF_8),
                (batch, outbox) -> {
                  tries.incrementAndGet();
                  if (away.get()) {
                    throw new Outage("The database is away", null);
                  }
                  handled.addAll(batch);
                })
            .bounded(500, 500);
    start(stage);
    patiently().until(() -> tries.get() > 0);

    start(stage);
    patiently().until(() -> ask(source.getConsumer().getAssignments()).size() == 2);
    away.set(false);

    patiently().until(() -> committed() == 3000);
    assertThat(handled.stream().sorted()).isEqualTo(records.stream().sorted().toList());
  }

  @Test
  void aStageThatWaitsReadsLittleAheadHoweverWellItsRecordsCompress() throws Exception {
    create(topic, 1);
    byte[] large = new byte[10_000];
    publisher.publish(
        outbox -> IntStream.range(0, 600).forEach(n -> outbox.send(topic, "key", large)));
    CompletableFuture<Void> slow = new CompletableFuture<>();
    start(
        Stage.<String>decoding(topic, record -> "", (batch, outbox) -> outbox.waitFor(slow))
            .bounded(10, 10));

    patiently()
        .during(Duration.ofSeconds(1))
        .until(() -> !ask(source.getConsumer().paused()).isEmpty());

    assertThat(positions())
        .singleElement()
        .matches(read -> read <= ClientProperties.recordsPerPoll(channel));
    slow.complete(null);
    patiently().until(() -> committed() == 600);
  }

  @Test
  void aFetchThatExpandsBeyondWhatAPollMayHoldIsReadInPartsAndWhole() throws Exception {
    create(topic, 1);
    byte[] large = new byte[900_000];
    List<String> keys = IntStream.range(0, 50).mapToObj(Integer::toString).toList();
    for (String key : keys) {
      publisher.publish(outbox -> outbox.send(topic, key, large));
    }
    CompletableFuture<Void> slow = new CompletableFuture<>();
    start(
        Stage.<String>decoding(
                topic,
                record -> record.value().length == large.length ? record.key() : "cut",
                (batch, outbox) -> {
                  outbox.waitFor(slow);
                  handled.addAll(batch);
                })
            .bounded(1, 1));

    patiently().until(() -> !handled.isEmpty());

    assertThat(positions()).containsExactly(38L);
    slow.complete(null);
    patiently().until(() -> committed() == 50);
    assertThat(handled).isEqualTo(keys);
  }

  @Test
  void aChannelWhosePollsFailSaysWhy() {
    topic = "not a name";

    Worker worker = start((batch, outbox) -> {});

    assertThat(patiently().until(worker::stall, Objects::nonNull)).contains("InvalidTopic");
    assertThat(worker.alive()).isTrue();
  }

  @Test
  void theClientsKeepTheGuaranteesWhateverTheOperatorSets() throws Exception {
    Map<String, String> careless = new HashMap<>(stores.kafka().settings());
    careless.put("BELFRY_KAFKA_PROPERTIES_ACKS", "1");
    careless.put("BELFRY_KAFKA_PROPERTIES_AUTO_OFFSET_RESET", "latest");
    careless.put("BELFRY_KAFKA_PROPERTIES_LINGER_MS", "7");
    Connector connector = new Connector(SettingsLoader.load(careless));

    Map<String, ?> consumer =
        connector.open(vertx, channel, topic, null).getConsumer().configuration();
    Map<String, ?> producer = connector.properties.customize(OutgoingChannels.BULK, null, Map.of());

    assertThat(Map.<String, Object>copyOf(consumer))
        .containsEntry("group.id", "belfry." + channel)
        .containsEntry("auto.offset.reset", "earliest")
        .containsEntry("enable.auto.commit", "false")
        .containsEntry(
            "partition.assignment.strategy",
            "org.apache.kafka.clients.consumer.CooperativeStickyAssignor");
    assertThat(Map.<String, Object>copyOf(producer))
        .containsEntry("acks", "all")
        .containsEntry("linger.ms", "7");
  }

  @Test
  void aConsumerThatHasStoppedIsNotAlive() throws Exception {
    create(topic, 1);
    Worker worker =
        start(
            (batch, outbox) -> {
              throw new LinkageError("planted by the test");
            });
    patiently().until(worker::ready);
    assertThat(worker.alive()).isTrue();

    publish(0, 1);

    patiently().until(() -> !worker.alive());
    assertThat(committed()).isZero();
  }
}
