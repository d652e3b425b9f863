package dev.belfry.dispatch.transport;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.pipeline.Lane;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
  @ParameterizedTest
  @CsvSource({
    "2000, 0, 200",
    "2000, 1000, 700",
    "2000, 3600, 2000",
    "2000, 9000000000, 2000",
    "50, 0, 50"
  })
  void theSlotsOpenAsSendsEnd(int most, long ended, int slots) {
    Limits limits = Limits.of(most, 0);

    assertThat(limits.inFlightAfter(ended, Lane.EXPRESS)).isEqualTo(slots);
    assertThat(limits.inFlightAfter(ended, Lane.BULK)).isLessThan(slots);
  }
}
