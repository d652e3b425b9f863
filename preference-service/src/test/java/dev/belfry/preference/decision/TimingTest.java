package dev.belfry.preference.decision;

import static dev.belfry.preference.decision.Scene.NOON;
import static dev.belfry.preference.decision.Scene.hold;
import static dev.belfry.preference.decision.Scene.looks;
import static dev.belfry.preference.decision.Scene.outcome;
import static dev.belfry.preference.decision.Scene.word;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.pipeline.Presentation;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimingTest {
  private static final String LUNCH = "{'quietHours': [{'from': '11:00', 'to': '13:00'}]}";
  private static final Instant ONE = NOON.plusSeconds(3600);

  private final Scene scene = new Scene();

  @ParameterizedTest
  @CsvSource({
    "2026-01-15T23:30:00Z,",
    "2026-07-15T23:30:00Z, 2026-07-16T11:00:00Z",
    "2026-03-08T04:00:00Z, 2026-03-08T11:00:00Z",
    "2026-11-01T03:00:00Z, 2026-11-01T12:00:00Z"
  })
  void eveningsInNewYorkFollowDaylightSaving(Instant now, Instant release) {
    scene.now = now;
    Decision decision =
        scene
            .choosing(
                "{'timeZone': 'America/New_York', 'quietHours': [{'from': '19:00', 'to': '07:00'}]}")
            .send("{}");
    if (release != null) {
      assertThat(outcome(decision).until()).isEqualTo(release);
      decision = scene.release(decision);
    }
    assertThat(word(decision)).isEqualTo("sent");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {}                              | held     | silenced | quiet-hours | paused
      {'urgency': 'low'}              | held     | silenced | quiet-hours | paused
      {'urgency': 'time-sensitive'}   | sent     | sent     | sent        | sent
      {'urgency': 'critical'}         | sent     | sent     | sent        | sent
      {'kind': 'voip'}                | sent     | sent     | sent        | sent
      {'kind': 'silent'}              | sent     | sent     | sent        | sent
      {'body': null, 'badge': 0}      | sent     | sent     | sent        | sent
      {'category': 'security'}        | held     | silenced | silenced    | silenced
      {'ttl': 3600}                   | expired  | silenced | quiet-hours | paused
      {'ttl': 3601}                   | held     | silenced | quiet-hours | paused
      {'ttl': 0}                      | expired  | silenced | quiet-hours | paused
      {'kind': 'live-activity', 'liveActivity': {'event': 'end'}} | silenced | silenced | silenced | silenced
      """)
  void whatEachActionAndAPauseDoTo(
      String request, String hold, String silence, String drop, String pause) {
    Map.of("hold", hold, "silence", silence, "drop", drop)
        .forEach(
            (action, expected) -> {
              scene.choosing(
                  "{'quietHours': [{'from': '11:00', 'to': '13:00', 'action': '%s'}]}"
                      .formatted(action));
              assertThat(word(scene.send(request))).as(action).isEqualTo(expected);
            });
    scene.choosing("{'quietHours': null, 'pausedUntil': '%s'}".formatted(ONE));
    assertThat(word(scene.send(request))).isEqualTo(pause);
    scene.now = ONE;
    assertThat(word(scene.send(request))).isEqualTo("sent");
  }

  @Test
  void theUserMayHoldTimeSensitiveButNotCritical() {
    scene.choosing(LUNCH).choosing("{'allowTimeSensitive': false}");
    assertThat(word(scene.send("{'urgency': 'time-sensitive'}"))).isEqualTo("held");
    assertThat(word(scene.send("{'urgency': 'critical'}"))).isEqualTo("sent");
  }

  @Test
  void silenceTakesTheMutedChannel() {
    scene.choosing("{'quietHours': [{'from': '11:00', 'to': '13:00', 'action': 'silence'}]}");
    assertThat(looks(scene.send("{'category': 'chat-message'}")))
        .isEqualTo(new Presentation(null, "chat-messages-muted", null, true));
  }

  @Test
  void theZoneIsTheUsersElseTheDevicesElseTheApps() {
    String nine = "{'sendAtLocal': '2026-01-16T09:00'}";
    scene.deviceZone = null;
    assertThat(outcome(scene.send(nine)).until()).isEqualTo("2026-01-16T00:00:00Z");
    scene.deviceZone = "Europe/Berlin";
    assertThat(outcome(scene.send(nine)).until()).isEqualTo("2026-01-16T08:00:00Z");
    assertThat(outcome(scene.choosing("{'timeZone': 'Asia/Kathmandu'}").send(nine)).until())
        .isEqualTo("2026-01-16T03:15:00Z");
  }

  @Test
  void aHoldRestartsTheDefaultTtlButNotAnExplicitOne() {
    Decision usual = scene.choosing(LUNCH).send("{}");
    Decision brief = scene.send("{'ttl': 7200}");
    assertThat(expiry(scene.release(usual))).isEqualTo(ONE.plus(Duration.ofDays(1)));
    assertThat(expiry(scene.release(brief))).isEqualTo(NOON.plusSeconds(7200));
  }

  @Test
  void aLocalTimeStartsTheTtlAndIsThenSubjectToQuietHours() {
    Decision scheduled =
        scene.choosing(LUNCH).send("{'sendAtLocal': '2026-01-20T12:30', 'ttl': 3600}");
    Decision held = scene.release(scheduled);
    assertThat(word(held)).isEqualTo("held");
    assertThat(expiry(scene.release(held))).isEqualTo("2026-01-20T13:30:00Z");
  }

  @Test
  void aLocalTimeThatHasPassedIsNow() {
    assertThat(expiry(scene.send("{'sendAtLocal': '2026-01-15T09:00', 'ttl': 60}")))
        .isEqualTo(NOON.plusSeconds(60));
  }

  @Test
  void aHeldNotificationIsDecidedAgain() {
    Decision held = scene.choosing(LUNCH).send("{'category': 'like'}");
    assertThat(word(scene.choosing("{'enabled': false}").release(held))).isEqualTo("opted-out");
    assertThat(scene.tally.badge()).isZero();
  }

  @Test
  void aHoldWithoutEndDrops() {
    scene.choosing("{'quietHours': [{'from': '00:00', 'to': '24:00'}]}");
    assertThat(word(scene.send("{}"))).isEqualTo("quiet-hours");
  }

  @Test
  void releasesAreSpreadByUserButNeverPastTheTtl() {
    scene.choosing(LUNCH).spread = Duration.ofMinutes(10);
    int[] perMinute = new int[10];
    for (int user = 0; user < 1000; user++) {
      scene.user = "user-" + user;
      Instant until = outcome(scene.send("{}")).until();
      perMinute[(int) Duration.between(ONE, until).toMinutes()]++;
      assertThat(outcome(scene.send("{}")).until()).isEqualTo(until);
      assertThat(outcome(scene.send("{'ttl': 3660}")).until()).isBefore(NOON.plusSeconds(3660));
    }
    assertThat(IntStream.of(perMinute)).allSatisfy(count -> assertThat(count).isBetween(60, 140));
  }

  @Test
  void aHoldKeepsToTheDevicesThatItsAudiencePicked() {
    Decision everywhere = scene.choosing(LUNCH).send("{'collapseKey': 'score'}");
    scene.narrowed = true;
    Decision picked = scene.send("{'collapseKey': 'score'}");
    assertThat(hold(everywhere).request().resume().onlyDevices()).isNull();
    assertThat(hold(picked).request().resume().onlyDevices()).containsExactly("apns");
    assertThat(hold(picked).slot()).isNotEqualTo(hold(everywhere).slot());
  }

  private static Instant expiry(Decision sent) {
    return sent.deliveries().get(0).message().expiresAt();
  }
}
