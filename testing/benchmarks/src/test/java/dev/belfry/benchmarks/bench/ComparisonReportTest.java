package dev.belfry.benchmarks.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonReportTest {
  private final Figures other = new Figures();
  private final Figures today = new Figures();
  private final ComparisonReport report = new ComparisonReport("before", other, today);

  @ParameterizedTest
  @CsvSource({
    "CPU,               100, 110,  false",
    "CPU,               100, 111,  true",
    "START_UP,          10,  13,   false",
    "START_UP,          10,  13.1, true",
    "MEMORY_AFTER_LOAD, 100, 131,  true",
    "IDLE,              1,   9.9,  false",
    "IDLE,              50,  10,   true",
    "PAUSED,            1,   19.9, false",
    "PAUSED,            50,  20,   true",
    "EVENTS,            100, 10,   false"
  })
  void judgesByARatioOrABound(Measure measure, double before, double now, boolean missed) {
    other.add(measure, before);
    today.add(measure, now);

    assertThat(report.missed()).isEqualTo(missed);
    assertThat(report.text().contains("MISSED")).isEqualTo(missed);
  }

  @Test
  void givesTheSpreadAndClaimsNothingThatWasNotCompared() {
    List.of(7.0, 9.0, 7.5).forEach(seconds -> today.add(Measure.START_UP, seconds));

    assertThat(report.text()).contains("7.5 s (7.0 to 9.0)").doesNotContain("holds", "CPU");
  }
}
