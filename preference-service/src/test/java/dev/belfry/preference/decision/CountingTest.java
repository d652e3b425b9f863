package dev.belfry.preference.decision;

import static dev.belfry.preference.decision.Scene.looks;
import static dev.belfry.preference.decision.Scene.outcome;
import static dev.belfry.preference.decision.Scene.word;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.tallies.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class CountingTest {
  private static final String LIKE = "{'category': 'like'}";
  private static final String OFFER = "{'category': 'offer'}";
  private static final String FOLLOW = "{'category': 'follow'}";

  private final Scene scene = new Scene();

  @Test
  void theCommonCaseCountsNothing() {
    assertThat(scene.send("{'category': 'chat-message', 'collapseKey': 'a'}").counts()).isNull();
    assertThat(scene.send("{'category': 'like', 'kind': 'silent'}").counts()).isNull();
  }

  @Test
  void theBadgeCountsWhatIsSentAndARequestMaySetIt() {
    assertThat(looks(scene.send(LIKE)).badge()).isEqualTo(1);
    assertThat(looks(scene.send("{}")).badge()).isNull();
    assertThat(looks(scene.send(LIKE)).badge()).isEqualTo(2);
    assertThat(looks(scene.send("{'body': null, 'badge': 0}")).badge()).isZero();
    assertThat(looks(scene.send(LIKE)).badge()).isEqualTo(1);
    scene.send("{'badge': 2147483647}");
    assertThat(looks(scene.send(LIKE)).badge()).isEqualTo(Integer.MAX_VALUE);
  }

  @Test
  void aBadgeSyncCarriesTheLatestCountToTheOtherPhones() {
    scene
        .with(Provider.APNS, Provider.FCM, Provider.WEB_PUSH, Provider.SMS)
        .choosing("{'enabled': false}");
    scene.tally = scene.tally.withBadge(4);
    Decision sync =
        scene.decide(scene.message("{'body': null, 'badge': 0}"), new Resume.BadgeSync("fcm"));
    assertThat(sync.deliveries()).extracting(Delivery::provider).containsExactly(Provider.APNS);
    assertThat(looks(sync).badge()).isEqualTo(4);
  }

  @Test
  void aCapSparesCriticalAlertsAndOtherCategories() {
    scene.send(OFFER);
    scene.send(OFFER);
    assertThat(outcome(scene.send(OFFER)).detail()).isEqualTo("2 per 3600 s");
    assertThat(word(scene.send("{'category': 'offer', 'urgency': 'critical'}"))).isEqualTo("sent");
    assertThat(looks(scene.send(LIKE)).badge()).isEqualTo(4);
  }

  @Test
  void aDigestGathersUntilItsWindowCloses() {
    assertThat(word(scene.send(FOLLOW))).isEqualTo("sent");
    Decision second = scene.send(FOLLOW);
    Decision third = scene.after(Duration.ofSeconds(599)).send(FOLLOW);
    assertThat(outcome(third).detail()).startsWith("digest-").isEqualTo(outcome(second).detail());
    assertThat(word(scene.send("{'category': 'follow', 'urgency': 'time-sensitive'}")))
        .isEqualTo("sent");

    scene.after(Duration.ofSeconds(1));
    assertThat(looks(scene.decide(scene.message(FOLLOW), new Resume.Digest())).badge())
        .isEqualTo(4);
    assertThat(word(scene.send(FOLLOW))).isEqualTo("sent");
    assertThat(outcome(scene.send(FOLLOW)).detail()).isNotEqualTo(outcome(second).detail());
  }

  @Test
  void aDigestMayBePerThread() {
    assertThat(
            Stream.of("a", "b", "a")
                .map(
                    thread ->
                        word(
                            scene.send(
                                "{'category': 'comment', 'thread': '%s'}".formatted(thread)))))
        .containsExactly("sent", "sent", "digested");
  }

  @Property(tries = 100, seed = "3")
  void exactlyThoseAreCappedThatWouldBreakEitherCap(
      @ForAll @Size(max = 40) List<@IntRange(max = 15) Integer> gapsInFives) {
    Scene user =
        new Scene()
            .choosing("{'categories': {'offer': {'cap': {'limit': 5, 'perSeconds': 14400}}}}");
    List<Instant> sent = new ArrayList<>();
    for (int gap : gapsInFives) {
      Instant now = user.after(Duration.ofMinutes(5L * gap)).now;
      boolean room =
          since(sent, now.minusSeconds(3600)) < 2 && since(sent, now.minusSeconds(14_400)) < 5;
      assertThat(word(user.send(OFFER))).isEqualTo(room ? "sent" : "frequency-cap");
      if (room) {
        sent.add(now);
      }
    }
  }

  @Property(tries = 100, seed = "5")
  void aReplayChangesNoCountAndNoResult(
      @ForAll @Size(max = 30) List<@IntRange(max = 3) Integer> kinds) {
    Scene user = new Scene();
    Map<Message, Decision> first = new LinkedHashMap<>();
    for (int kind : kinds) {
      Message message =
          user.after(Duration.ofMinutes(4))
              .message(List.of(LIKE, OFFER, FOLLOW, "{'badge': 7}").get(kind));
      first.put(message, user.decide(message, null));
    }
    Tally counted = user.tally;
    first.forEach(
        (message, original) -> {
          Decision replayed = user.decide(message, null);
          assertThat(word(replayed)).isEqualTo(word(original));
          assertThat(replayed.deliveries()).isEqualTo(original.deliveries());
          assertThat(replayed.verdict()).isNotInstanceOf(Decision.Gather.class);
        });
    assertThat(user.tally).isEqualTo(counted);
  }

  private static long since(List<Instant> times, Instant start) {
    return times.stream().filter(start::isBefore).count();
  }
}
