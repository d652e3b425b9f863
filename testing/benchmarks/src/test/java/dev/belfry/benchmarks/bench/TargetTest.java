package dev.belfry.benchmarks.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the median decides,        0.12, 0.25,  1 12 13, false",
    "one good round is not enough, 0.12, 0.25, 1 11 90, true",
    "an even number of rounds,  0.12, 0.25,  10 13,   true",
    "a ceiling is kept,         5,    2,     500,     false",
    "a ceiling is passed,       5,    2,     501,     true"
  })
  void judgesTheMedian(String name, double required, double aim, String rounds, boolean missed) {
    Figures figures = new Figures();
    figures.add(Measure.PUSHY, 100);
    Pattern.compile(" ")
        .splitAsStream(rounds)
        .forEach(value -> figures.add(Measure.EVENTS, Double.parseDouble(value)));

    assertThat(new Target(name, Measure.EVENTS, Measure.PUSHY, required, aim).missedBy(figures))
        .isEqualTo(missed);
  }

  @ParameterizedTest
  @CsvSource({"20, 249, false", "20, 250, true", "60, 300, false", "60, 301, true"})
  void fairnessHoldsWithinFiveTimesIdleOrUnder250Milliseconds(
      double idle, double flooded, boolean missed) {
    Figures figures = new Figures();
    figures.add(Measure.P99_ALONE, idle);
    figures.add(Measure.P99_IN_FLOOD, flooded);

    assertThat(Target.ALL.stream().anyMatch(target -> target.missedBy(figures))).isEqualTo(missed);
  }

  @Test
  void theReportClaimsNothingThatWasNotMeasured() {
    Figures figures = new Figures();
    figures.add(Measure.PUSHY, 1000);
    figures.add(Measure.EVENTS, 100);

    assertThat(new Report(figures, 1000, 1).text())
        .contains("0.10 × | 0.12 × | 0.25 × | MISSED")
        .doesNotContain("holds");
  }
}
