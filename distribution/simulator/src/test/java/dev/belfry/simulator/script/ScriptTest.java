package dev.belfry.simulator.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScriptTest {
  private final Script script = new Script();

  @Test
  void theNarrowestRuleGoesFirstAndThenTheOldest() {
    script.forAll().next(Fault.status(500));
    script.forApp("demo").next(Fault.status(503));
    script.forToken("other").always(Fault.status(410));
    script.forToken("t").times(2, Fault.status(429));
    script.forToken("t").next(Fault.status(400));

    assertThat(statuses(script, 6)).containsExactly(429, 429, 400, 503, 500, 0);
  }

  @Test
  void aRuleWaitsItsTurnAndLastsUntilClosed() {
    try (Rule rule = script.forApp("demo").after(1).always(Fault.status(503), Fault.pass())) {
      assertThat(statuses(script, 4)).containsExactly(0, 503, 0, 503);
      assertThat(rule.hits()).isEqualTo(3);
    }
    assertThat(statuses(script, 2)).containsOnly(0);
  }

  @Test
  void aSeedFixesTheRandomFaults() {
    var twin = new Script();
    Rule rule = script.forAll().randomly(0.1, 7, Fault.status(500), Fault.status(503));
    twin.forAll().randomly(0.1, 7, Fault.status(500), Fault.status(503));

    assertThat(statuses(script, 2000)).containsOnly(0, 500, 503).isEqualTo(statuses(twin, 2000));
    assertThat(rule.hits()).isBetween(150L, 250L);
  }

  private static List<Integer> statuses(Script of, int requests) {
    return IntStream.range(0, requests)
        .mapToObj(unused -> of.take("demo", List.of("t")).status())
        .toList();
  }
}
