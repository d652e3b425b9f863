package dev.belfry.kit.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.contract.Address;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Topics;
import dev.belfry.kit.Carriers;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No one record holds a stage up, on a real broker whose topics have Kafka's default limit. */
class QuarantineTest extends StageTestBase {
  @Test
  void theLetterOfAHugeRecordKeepsItsStartItsSizeAndItsPlace() throws Exception {
    admin
        .createTopics(
            List.of(
                new NewTopic(topic, 1, (short) 1).configs(Map.of("max.message.bytes", "4000000"))))
        .all()
        .get();
    byte[] huge = new byte[3_000_000];
    new Random(1).nextBytes(huge);
    publish(0, 1);
    publisher.publish(outbox -> outbox.send(topic, "huge", huge));
    publish(1, 2);

    start(
        (batch, outbox) ->
            batch.forEach(record -> handled.add(Integer.valueOf(record).toString())));

    patiently().until(() -> committed() == 3);
    assertThat(handled).contains("0", "1");
    DeadLetter letter = deadLetters().get(0);
    assertThat(huge).startsWith(letter.originalBytes());
    assertThat(List.of(letter.size(), letter.offset(), letter.canBeReplayed()))
        .containsExactly(3_000_000, 1L, false);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void anUnreadableLineOfABundleIsSetApartAloneWithItsOutcome(int guilty) throws Exception {
    create(topic, 1);
    String id = "odd-" + guilty;
    StringJoiner bundle = new StringJoiner(",\n", "[", "]");
    for (int line = 0; line < 4; line++) {
      Delivery delivery =
          Carriers.delivery(Carriers.message(line == guilty ? id : "fine", "Hi"), "user-" + line);
      String json = new String(Json.write(delivery), UTF_8);
      bundle.add(
          line == guilty
              ? json.replace("\"body\":", "\"data\":{\"n\":1.0E+2147483648},\"body\":")
              : json);
    }
    publisher.publish(outbox -> outbox.send(topic, "key", bundle.toString().getBytes(UTF_8)));

    start(deliveries((batch, outbox) -> batch.forEach(each -> handled.add(each.user()))));

    patiently().until(() -> committed() == 1);
    assertThat(handled).hasSize(3).doesNotContain("user-" + guilty);
    assertThat(deadLetters()).extracting(DeadLetter::notificationId).containsExactly(id);
    assertThat(outcomes(id))
        .extracting(Outcome::user, Outcome::status, Outcome::provider)
        .containsExactly(tuple("user-" + guilty, Status.FAILED, Provider.APNS));
  }

  @Test
  void threeNotificationsOfOneUserInOneBundleMakeThreeLetters() throws Exception {
    create(topic, 1);
    String bundle =
        Stream.of("a", "b", "c")
            .map(
                id ->
                    new String(
                        Json.write(Carriers.delivery(Carriers.message(id, "Hi"), "ann")), UTF_8))
            .collect(Collectors.joining(",\n", "[", "]"));
    publisher.publish(outbox -> outbox.send(topic, "key", bundle.getBytes(UTF_8)));

    start(
        deliveries(
            (batch, outbox) -> {
              throw new IllegalStateException("a bug");
            }));

    patiently().until(() -> committed() == 1);
    assertThat(deadLetters()).extracting(DeadLetter::id).hasSize(3).doesNotHaveDuplicates();
  }

  @Test
  void anItemThatKillsTheProcessIsSetApartAfterAFewStartsAndNoOtherIs() throws Exception {
    topic = InnerTopics.deliveries(Provider.FCM, Lane.BULK);
    create(topic, 1);
    Message message = Carriers.message("deadly", "Hi");
    Device phone = Device.of("phone", Address.of(Provider.FCM, "token"));
    for (int bundle = 0; bundle < 60; bundle++) {
      List<Delivery> three =
          IntStream.range(3 * bundle, 3 * bundle + 3)
              .mapToObj(
                  n ->
                      new Delivery(
                          message, "user-" + n, phone, Carriers.PLAIN, Attempt.FIRST, false))
              .toList();
      publisher.publish(outbox -> outbox.sendAll(three));
    }
    Stage<Delivery> stage =
        deliveries(
            (batch, outbox) -> {
              if (batch.stream().anyMatch(each -> each.user().equals("user-160"))) {
                throw new OutOfMemoryError("planted by the test");
              }
              batch.forEach(each -> handled.add(each.user()));
            });

    int starts = 0;
    while (committed() < 60 && ++starts < 10) {
      Worker worker = start(stage);
      patiently().until(() -> !worker.alive() || committed() == 60);
    }

    assertThat(starts).isEqualTo(5);
    assertThat(Set.copyOf(handled)).hasSize(179);
    assertThat(deadLetters()).extracting(DeadLetter::user).containsExactly("user-160");
    assertThat(outcomes("deadly")).extracting(Outcome::status).containsExactly(Status.FAILED);
  }

  @Test
  void aStatementThatKeepsFailingIsNamedAndCostsNoRecord() throws Exception {
    create(topic, 1);
    publish(0, 1);
    AtomicBoolean fixed = new AtomicBoolean();
    Worker worker =
        start(
            (batch, outbox) -> {
              if (!fixed.get()) {
                throw new CompletionException(
                    new SQLException("permission denied for table devices", "42501"));
              }
            });

    assertThat(patiently().until(worker::stall, Objects::nonNull)).contains("permission denied");
    fixed.set(true);
    patiently().until(() -> committed() == 1 && worker.stall() == null);
    assertThat(deadLetters()).isEmpty();
  }

  @Test
  void aRecipientThatNoTopicWouldTakeFailsAlone() throws Exception {
    topic = InnerTopics.recipients(Lane.BULK);
    create(topic, 1);
    Message message = Carriers.message("crowded", "Hi");

    publisher.publish(
        outbox ->
            outbox.sendAll(
                List.of(
                    Carriers.recipient(message, "hoarder", 40_000),
                    Carriers.recipient(message, "ann", 1))));

    assertThat(records(topic, 1)).extracting(ConsumerRecord::key).containsExactly("demo/ann");
    assertThat(outcomes("crowded"))
        .extracting(Outcome::user, Outcome::reason)
        .containsExactly(tuple("hoarder", "payload-too-large"));
  }

  private Stage<Delivery> deliveries(Stage.Handler<Delivery> handler) {
    return Stage.of("deliveries", Lane.EXPRESS, Delivery.class, handler);
  }

  private static List<Outcome> outcomes(String id) {
    return records(Topics.OUTCOMES, 1).stream()
        .map(record -> Json.read(record.value(), Outcome.class))
        .filter(outcome -> outcome.notificationId().equals(id))
        .toList();
  }
}
