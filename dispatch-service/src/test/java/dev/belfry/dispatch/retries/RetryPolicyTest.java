package dev.belfry.dispatch.retries;

import static dev.belfry.dispatch.retries.Examples.DUE;
import static dev.belfry.dispatch.retries.Examples.POLICY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.pipeline.Attempt;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryPolicyTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // name, failures so far, failing for, jitter, asked, ttl, result
    "the first wait,                   0, PT0S,  0.0, PT0S, ,   PT10S",
    "it doubles,                       3, PT2M,  0.0, PT0S, ,   PT1M20S",
    "it stops growing,                 7, PT30M, 0.0, PT0S, ,   PT15M",
    "many failures do not overflow,  999, PT30M, 0.0, PT0S, ,   PT15M",
    "jitter adds up to half,           0, PT0S,  1.0, PT0S, ,   PT15S",
    "a longer Retry-After wins,        0, PT0S,  0.0, PT1M, ,   PT1M",
    "and is jittered too,              0, PT0S,  0.4, PT1M, ,   PT1M2S",
    "a shorter one does not,           0, PT0S,  0.0, PT1S, ,   PT10S",
    "just inside the ttl,              0, PT0S,  0.0, PT0S, 11, PT10S",
    "due at the ttl is too late,       0, PT0S,  0.0, PT0S, 10, EXPIRED",
    "a ttl of 0 gets one try,          0, PT0S,  0.0, PT0S, 0,  EXPIRED",
    "one more try just before the end, 8, PT59M, 0.0, PT0S, ,   PT15M",
    "an hour of failing is enough,     9, PT1H,  0.0, PT0S, ,   EXHAUSTED"
  })
  void decides(
      String name,
      int failures,
      Duration failing,
      double jitter,
      Duration asked,
      Integer ttl,
      String result) {
    Attempt attempt = new Attempt(failures, failures == 0 ? null : DUE, 0);
    Instant now = DUE.plus(failing);

    RetryPolicy.Next next =
        POLICY.after(Examples.delivery(ttl, attempt, false).message(), attempt, asked, now, jitter);

    Object shown =
        next instanceof RetryPolicy.Again again ? Duration.between(now, again.due()) : next;
    assertThat(shown).as(name).hasToString(result);
  }
}
