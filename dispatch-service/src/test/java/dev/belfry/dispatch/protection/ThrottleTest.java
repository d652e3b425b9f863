package dev.belfry.dispatch.protection;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThrottleTest {
  private static final long MILLISECOND = 1_000_000;

  private long now;

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 600, 10_000})
  void keepsItsRate(int perSecond) {
    Throttle throttle = new Throttle(perSecond, Duration.ZERO, now);

    assertThat(sendAllAllowed(throttle, 100)).isBetween(perSecond * 99, perSecond * 101);
  }

  @Test
  void restingSavesUpOnlyATenthOfASecond() {
    Throttle throttle = new Throttle(1000, Duration.ZERO, now);

    assertThat(throttle.available(60_000 * MILLISECOND)).isEqualTo(100);
    throttle.spend(100);
    assertThat(throttle.nanosUntilNext()).isEqualTo(MILLISECOND);
  }

  @Test
  void climbsOverTheRampUpAndSinksBackWhenUnused() {
    Throttle throttle = new Throttle(10_000, Duration.ofSeconds(60), now);
    assertThat(throttle.rate()).isEqualTo(500);

    sendAllAllowed(throttle, 30);
    assertThat(throttle.rate()).isBetween(5000.0, 5500.0);
    sendAllAllowed(throttle, 31);
    assertThat(throttle.rate()).isEqualTo(10_000);

    throttle.available(now + 120_000 * MILLISECOND);
    assertThat(throttle.rate()).isEqualTo(500);
  }

  @Test
  void zeroIsNoLimit() {
    Throttle throttle = new Throttle(0, Duration.ofSeconds(60), now);
    throttle.spend(1_000_000);

    assertThat(throttle.available(now)).isEqualTo(Integer.MAX_VALUE);
    assertThat(throttle.nanosUntilNext()).isZero();
  }

  private int sendAllAllowed(Throttle throttle, int seconds) {
    int sent = 0;
    for (int tick = 0; tick < seconds * 1000; tick++) {
      now += MILLISECOND;
      int allowed = throttle.available(now);
      throttle.spend(allowed);
      sent += allowed;
    }
    return sent;
  }
}
