package dev.belfry.dispatch.protection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.dispatch.transport.Answer;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest {
  private static final Instant NOW = Instant.EPOCH;
  private static final Answer DOWN = new Answer.Unavailable("UNAVAILABLE", Duration.ZERO);
  private static final Answer DOUBT = new Answer.TokenDoubted("BadDeviceToken");

  private final Breaker breaker = new Breaker(25);
  private final Health health = new Health(breaker, new Brake(10));
  private int devices;

  @Test
  void theBreakerOpensWhenEnoughDevicesFailInARow() {
    hear(24, DOWN);
    hear(1, Answer.ACCEPTED);
    hear(24, DOWN);
    assertThat(health.condition()).isEqualTo(Condition.WELL);

    hear(1, DOWN);

    assertThat(health.condition()).isEqualTo(new Condition(State.UNAVAILABLE, "UNAVAILABLE", NOW));
  }

  @Test
  void oneDeviceNeitherOpensTheBreakerNorEngagesTheBrake() {
    for (int tries = 0; tries < 100; tries++) {
      health.learn(DOWN, "busy", breaker.round(), NOW);
    }
    assertThat(health.condition()).isEqualTo(Condition.WELL);
    for (int tries = 0; tries < 100; tries++) {
      health.learn(DOUBT, "bad", breaker.round(), NOW);
    }
    assertThat(health.condition()).isEqualTo(Condition.WELL);
  }

  @Test
  void probesGoOneAtATimeAtGrowingIntervalsUntilOneWorks() {
    hear(1, new Answer.Misconfigured("InvalidProviderToken"));
    Instant now = NOW;
    for (int rest : new int[] {1, 2, 4, 8, 15, 15}) {
      now = now.plusSeconds(rest);
      assertThat(breaker.wantsProbe(now.minusMillis(1))).isFalse();
      assertThat(breaker.wantsProbe(now)).isTrue();
      breaker.probe();
      assertThat(breaker.wantsProbe(now)).isFalse();
      health.learn(new Answer.Misconfigured("Forbidden"), "probe", breaker.round(), now);
    }
    assertThat(health.condition()).isEqualTo(new Condition(State.PAUSED, "Forbidden", NOW));

    breaker.probe();
    hear(1, Answer.ACCEPTED);

    assertThat(health.condition()).isEqualTo(Condition.WELL);
  }

  @Test
  void aProbeThatSaysNothingMakesWayForAnother() {
    hear(25, DOWN);
    breaker.probe();

    hear(1, Answer.Refused.tooLarge("too large"));

    assertThat(breaker.wantsProbe(NOW.plusSeconds(1))).isTrue();
  }

  @Test
  void retryAfterPutsOffTheProbe() {
    hear(25, new Answer.Unavailable("QUOTA_EXCEEDED", Duration.ofMinutes(1)));

    assertThat(breaker.wantsProbe(NOW.plusSeconds(59))).isFalse();
    assertThat(breaker.wantsProbe(NOW.plusSeconds(60))).isTrue();
  }

  @Test
  void answersToEarlierRequestsAreOldNews() {
    int before = breaker.round();
    hear(25, DOWN);
    health.learn(Answer.ACCEPTED, "late", before, NOW);
    assertThat(breaker.closed()).isFalse();

    health.reset();
    health.learn(new Answer.Misconfigured("the old key"), "late", before, NOW);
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

    assertThat(health.judge(DOUBT))
        .as(name)
        .isEqualTo(braked ? DOUBT : new Answer.TokenGone("BadDeviceToken", null));
  }

  @Test
  void theBrakeLetsGoOnceTheDoubtedTokensWork() {
    hear(20, DOUBT);
    devices = 0;

    hear(9, Answer.ACCEPTED);
    assertThat(health.condition().state()).isEqualTo(State.BRAKED);
    hear(1, Answer.ACCEPTED);
    assertThat(health.condition()).isEqualTo(Condition.WELL);
  }

  private void hear(int times, Answer answer) {
    for (int time = 0; time < times; time++) {
      health.learn(answer, "device-" + devices++, breaker.round(), NOW);
    }
  }
}
