package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.contract.Status;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What waits or is counted when Belfry is killed carries on when it is back. */
@RestartTest
@Execution(ExecutionMode.CONCURRENT)
class PreferencesRestartTest {
  private static User sleeper;
  private static User counted;
  private static String scheduled;

  @BeforeRestart
  static void holdAndSchedule(Belfry belfry) {
    sleeper = User.of(belfry);
    sleeper.app().put(sleeper.path() + "/mutes/thread/1").expect(200);
    sleeper.goQuiet("hold");
    sleeper.send("{'body': 'Held'}", Status.HELD);
    sleeper.send("{'body': 'Old', 'collapseKey': 'score'}", Status.HELD);
    // An hour ahead in UTC, and already past in Tokyo.
    scheduled =
        sleeper.send(
            "{'body': 'Local', 'sendAtLocal': '%s'}"
                .formatted(LocalDateTime.now(ZoneOffset.UTC).plusHours(1)),
            Status.SCHEDULED);
  }

  @BeforeRestart
  static void count(Belfry belfry) {
    counted = User.of(belfry);
    counted.send("{'category': 'offer'}", Status.ACCEPTED);
    counted.send("{'category': 'offer'}", Status.ACCEPTED);
    counted.send("{'category': 'follow'}", Status.ACCEPTED);
    counted.send("{'category': 'follow'}", Status.SUPPRESSED);
  }

  @Test
  void mutesHoldsAndLocalTimesSurvive() {
    assertThat(sleeper.whyNot("{'thread': '1'}")).isEqualTo("muted thread");
    sleeper.send("{'body': 'New', 'collapseKey': 'score'}", Status.HELD);
    assertThat(sleeper.phone().pushes()).isEmpty();

    sleeper.choose("{'quietHours': null, 'timeZone': 'Asia/Tokyo'}");

    sleeper.app().awaitOutcome(scheduled, Status.ACCEPTED);
    sleeper.phone().awaitPushes(3);
    assertThat(sleeper.bodiesSoFar()).containsExactlyInAnyOrder("Held", "New", "Local");
  }

  @Test
  void capsBadgesAndOpenDigestsSurvive() {
    assertThat(counted.whyNot("{'category': 'offer'}")).startsWith("frequency-cap");
    counted.send("{'category': 'follow', 'sender': {'name': 'Sam'}}", Status.SUPPRESSED);

    counted.skipTo("digest");

    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(counted.phone().pushes())
                    .extracting(User::body, User::badge)
                    .contains(tuple("Sam and 2 others follow you", 3)));
  }
}
