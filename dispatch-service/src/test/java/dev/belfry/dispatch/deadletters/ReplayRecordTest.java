package dev.belfry.dispatch.deadletters;

import static dev.belfry.dispatch.retries.Examples.DUE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.dispatch.retries.Examples;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayRecordTest {
  private static final Delivery DELIVERY = Examples.delivery(null, Attempt.FIRST, true);
  private static final String DELIVERIES = DELIVERY.topic();

  @ParameterizedTest
  @CsvSource({", P4D", "600, PT10M"})
  void aReplayRenewsTheDefaultTtlButNotTheSendersOwn(Integer ttl, Duration expiresAfter) {
    Delivery delivery = Examples.delivery(ttl, Attempt.FIRST, false);
    DeadLetter letter = Reactions.deadLetter(delivery, "payload-refused", "", DUE).deadLetter();

    ReplayRecord replayed = ReplayRecord.of(letter, DUE.plus(Duration.ofDays(3))).get(0);

    assertThat(request(replayed).message().expiresAt()).isEqualTo(DUE.plus(expiresAfter));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "[%s]"})
  void aDeliveryEntersAtTheTokenServiceForItsOneDevice(String form) {
    Request request = request(revived(DELIVERIES, form.formatted(text(DELIVERY))).get(0));

    assertThat(request.to()).isEqualTo(Audience.of("sam"));
    assertThat(request.resume())
        .isEqualTo(
            new Resume.Retry(
                "d-1", Provider.APNS, DELIVERY.presentation(), new Attempt(0, null, 1), false));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRecipientKeepsItsNarrowingAndGainsNone(boolean narrowed) {
    Recipient recipient =
        new Recipient(DELIVERY.message(), "sam", List.of(DELIVERY.device()), null, narrowed, null);

    assertThat(request(revived(recipient.topic(), text(recipient)).get(0)))
        .isEqualTo(
            new Request(
                DELIVERY.message(),
                Audience.of("sam"),
                narrowed ? new Resume.Release(List.of("d-1")) : null));
  }

  @Test
  void ofABundleOnlyTheUnreadableLineGoesBackToItsStage() {
    String device = text(DELIVERY.device());
    String bundle =
        "[%s,\n{\"message\":7,\"user\":\"odd\"},\n{\"user\":\"kim\",\"device\":%s}]"
            .formatted(text(DELIVERY), device);

    List<ReplayRecord> all = revived(DELIVERIES, bundle);

    assertThat(all).hasSize(3);
    assertThat(request(all.get(0)).user()).isEqualTo("sam");
    assertThat(all.get(1).topic()).isEqualTo(DELIVERIES);
    assertThat(request(all.get(2)).user()).isEqualTo("kim");
  }

  @ParameterizedTest
  @ValueSource(strings = {Topics.NOTIFICATIONS, Topics.BULK_NOTIFICATIONS})
  void aRejectedRequestGoesBackAsItCame(String topic) {
    ReplayRecord replayed = revived(topic, "[{,\n{").get(0);

    assertThat(replayed.topic()).isEqualTo(topic);
    assertThat(replayed.key()).isEqualTo("key");
    assertThat(replayed.value()).asString(UTF_8).isEqualTo("[{,\n{");
  }

  private static List<ReplayRecord> revived(String topic, String original) {
    return ReplayRecord.of(
        DeadLetter.of(
            new UUID(0, 1),
            null,
            "internal-error",
            "",
            DUE,
            topic,
            "key",
            original.getBytes(UTF_8)),
        DUE);
  }

  private static Request request(ReplayRecord revival) {
    assertThat(revival.topic()).isEqualTo(InnerTopics.requests(Lane.EXPRESS));
    return Json.read(revival.value(), Request.class);
  }

  private static String text(Object record) {
    return new String(Json.write(record), UTF_8);
  }
}
