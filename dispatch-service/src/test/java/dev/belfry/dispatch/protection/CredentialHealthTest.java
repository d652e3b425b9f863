package dev.belfry.dispatch.protection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialHealthTest {
  private static final Instant NOW = Instant.EPOCH;
  private static final Answer DOWN = new Answer.Unavailable("UNAVAILABLE", Duration.ZERO);
  private static final Answer DOUBT = new Answer.TokenDoubted("BadDeviceToken");

  private static final Answer.Denied DENIED = Answer.Denied.device("Forbidden");

  private final CredentialHealth health = new CredentialHealth(25, 10);
  private final Breaker breaker = health.breaker();
  private Instant now = NOW;
  private int users;
  private int devices;

  @Test
  void theBreakerOpensWhenEnoughUsersFailInARow() {
    hear(24, DOWN);
    hear(1, Answer.ACCEPTED);
    hear(24, DOWN);
    assertThat(health.condition()).isEqualTo(Condition.WELL);

    hear(1, DOWN);

    assertThat(health.condition()).isEqualTo(new Condition(State.UNAVAILABLE, "UNAVAILABLE", NOW));
  }

  @Test
  void oneUsersDevicesNeitherOpenTheBreakerNorEngageTheBrakeNorPause() {
    for (Answer answer : List.of(DOWN, DOUBT, DENIED)) {
      for (int device = 0; device < 5000; device++) {
        health.judge(answer, hear("mallory", answer), now);
      }
      assertThat(health.condition()).isEqualTo(Condition.WELL);
    }
  }

  @Test
  void probesGoOneAtATimeAtGrowingIntervalsUntilOneWorks() {
    hear(1, new Answer.Misconfigured("InvalidProviderToken"));
    for (int rest : new int[] {1, 2, 4, 8, 15, 15}) {
      now = now.plusSeconds(rest);
      assertThat(breaker.admit("next", now.minusMillis(1))).isFalse();
      assertThat(breaker.admit("next", now)).isTrue();
      assertThat(breaker.admit("another", now)).isFalse();
      hear(1, new Answer.Misconfigured("BadCertificate"));
    }
    assertThat(health.condition()).isEqualTo(new Condition(State.PAUSED, "BadCertificate", NOW));

    breaker.admit("next", now.plusSeconds(15));
    hear(1, Answer.ACCEPTED);

    assertThat(health.condition()).isEqualTo(Condition.WELL);
  }

  @Test
  void aProbeThatSaysNothingMakesWayForAnother() {
    hear(25, DOWN);
    now = now.plusSeconds(1);
    assertThat(breaker.admit("next", now)).isTrue();
    hear(1, Answer.Refused.tooLarge("too large"));

    assertThat(breaker.admit("next", now)).isTrue();
  }

  @Test
  void retryAfterPutsOffTheProbeIfAllWereToldSo() {
    hear(24, new Answer.Unavailable("QUOTA_EXCEEDED", Duration.ofMinutes(1)));
    hear(1, new Answer.Unavailable("QUOTA_EXCEEDED", Duration.ofMinutes(5)));

    assertThat(breaker.candidates(NOW.plusSeconds(59))).isEmpty();
    assertThat(breaker.candidates(NOW.plusSeconds(60)))
        .hasValueSatisfying(next -> assertThat(next.eligible()).isEqualTo(24));
  }

  @Test
  void aSuspectsProbeHoldsUpNobodyElsesWhetherItFailsOrHangs() {
    hear(25, DOWN);
    now = now.plusSeconds(1);
    assertThat(breaker.admit("user-0", now)).isTrue();
    assertThat(breaker.mayProbe("user-1", now)).isFalse();
    assertThat(breaker.mayProbe("sam", now)).isTrue();

    hear("user-0", new Answer.Unavailable("HTTP 503", Duration.ofMinutes(5)));

    assertThat(breaker.mayProbe("user-0", now.plusSeconds(300))).isFalse();
    assertThat(breaker.admit("sam", now)).isTrue();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // name, accepted, seconds of quiet, users denied, accepted after them; the verdict on the last
    "one device and no evidence,     0,    0,  1,   0, Denied",
    "one device among others,        0,    0,  1,   1, Refused",
    "the first of a burst,           0,    0,  300, 1, Refused",
    "the last of a burst,            70,   1,  30,  0, Refused",
    "a wrong topic,                  0,    0,  5,   0, Misconfigured",
    "a topic withdrawn at night,     5000, 60, 5,   0, Misconfigured",
    "a topic withdrawn in a rush,    5000, 1,  101, 0, Misconfigured",
    "too few to tell after one push, 1,    1,  4,   0, Denied"
  })
  void aDenialIsJudgedByWhatElseIsAccepted(
      String name, int before, int quiet, int denied, int after, String verdict) {
    hear(before, Answer.ACCEPTED);
    now = now.plusSeconds(quiet);
    hear(denied - 1, DENIED);
    Sent last = hear("last", DENIED);
    hear(after, Answer.ACCEPTED);

    assertThat(health.judge(DENIED, last, now).toString()).as(name).startsWith(verdict);
  }

  @Test
  void devicesThatCausedAPauseDoNotCauseAnotherOnceAnyPushHasWorked() {
    List<Sent> denied = Stream.of("a", "b", "c", "d", "e").map(it -> hear(it, DENIED)).toList();
    health.judge(DENIED, denied.get(0), now);
    now = now.plusSeconds(1);
    assertThat(health.condition().state()).isEqualTo(State.PAUSED);
    assertThat(breaker.admit("sam", now)).isTrue();
    hear("sam", Answer.ACCEPTED);
    now = now.plusSeconds(60);

    for (Sent first : denied) {
      Sent again = new Sent(first.owner(), first.deviceId(), breaker.round(), now);
      health.learn(DENIED, again, now);
      assertThat(health.judge(DENIED, again, now)).isEqualTo(DENIED.forGood());
    }
  }

  @Test
  void answersToEarlierRequestsAreOldNews() {
    int before = breaker.round();
    hear(25, DOWN);
    health.learn(Answer.ACCEPTED, new Sent("late", "d", before, NOW), NOW);
    assertThat(breaker.closed()).isFalse();

    health.reset();
    health.learn(new Answer.Misconfigured("the old key"), new Sent("late", "d", before, NOW), NOW);
    assertThat(breaker.closed()).isTrue();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // name, accepted before, then this often: so many certainly gone and so many doubted; braked
    "a few doubts,                    0,    1,  0,    9,  false",
    "nothing but doubts,              0,    1,  0,    10, true",
    "a busy app turns to doubts,      5000, 1,  0,    10, true",
    "doubts are the majority,         5000, 50, 1,    2,  true",
    "a large clean-up,                0,    1,  5000, 0,  false",
    "a clean-up with doubts among it, 0,    50, 3,    2,  false"
  })
  void theBrakeEngagesWhenDoubtsAreWidespread(
      String name, int accepted, int times, int gone, int doubted, boolean braked) {
    hear(accepted, Answer.ACCEPTED);
    for (int time = 0; time < times; time++) {
      hear(gone, new Answer.TokenGone("Unregistered", null));
      hear(doubted, DOUBT);
    }

    assertThat(health.judge(DOUBT, new Sent("sam", "d", breaker.round(), now), now))
        .as(name)
        .isEqualTo(braked ? DOUBT : new Answer.TokenGone("BadDeviceToken", null));
  }

  @Test
  void theBrakeLetsGoOnceTheDoubtedTokensWork() {
    hear(20, DOUBT);
    users = 0;
    hear(9, Answer.ACCEPTED);
    assertThat(health.condition().state()).isEqualTo(State.BRAKED);
    hear(1, Answer.ACCEPTED);
    assertThat(health.condition()).isEqualTo(Condition.WELL);
  }

  private void hear(int times, Answer answer) {
    for (int time = 0; time < times; time++) {
      hear("user-" + users++, answer);
    }
  }

  private Sent hear(String user, Answer answer) {
    Sent sent = new Sent(user, "device-" + devices++, breaker.round(), now);
    health.learn(answer, sent, now);
    return sent;
  }
}
