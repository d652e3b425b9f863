package dev.belfry.kit.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.kit.failures.Outage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StallTest {
  private final AtomicLong seconds = new AtomicLong();
  private final Stall stall = new Stall(() -> TimeUnit.SECONDS.toNanos(seconds.get()));

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "slow work is no stall,             none,   59,",
    "work that hangs is,                none,   61, has finished nothing for 61 s",
    "a passing failure is none,         bug,     2,",
    "a lasting one is,                  bug,     4, keeps failing with IllegalStateException: why",
    "a store that is down is told apart, outage, 99,"
  })
  void tellsWhyWorkGetsNowhere(String name, String failure, int later, String expected) {
    stall.working();
    for (int second = 0; second < later; second++, seconds.incrementAndGet()) {
      if (!failure.equals("none")) {
        stall.failed(
            failure.equals("bug") ? new IllegalStateException("why") : new Outage("Redis", null));
      }
    }
    assertThat(stall.describe()).isEqualTo(expected);
    stall.progressed();
    assertThat(stall.describe()).isNull();
  }
}
