package dev.belfry.gateway.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import dev.belfry.settings.WebhookSettings;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallResultTest {
  private static final Instant QUEUED = Instant.EPOCH;
  private static final WebhookSettings SETTINGS =
      new WebhookSettings(
          URI.create("https://backend.example/hook"),
          List.of(),
          List.of(),
          null,
          Duration.ofSeconds(10),
          32,
          Duration.ofSeconds(4),
          Duration.ofHours(1),
          Duration.ofDays(3));

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      the first wait           | 500 |                               | 0  | 0 | PT0S  | PT4S
      jitter only adds         | 500 |                               | 0  | 1 | PT0S  | PT5S
      it doubles               | 404 |                               | 3  | 0 | PT0S  | PT32S
      up to its limit          | 500 |                               | 90 | 0 | PT0S  | PT1H
      a longer ask wins        | 429 | 60                            | 0  | 0 | PT0S  | PT1M
      also as a date           | 503 | Thu, 01 Jan 1970 00:02:00 GMT | 0  | 0 | PT0S  | PT2M
      within the limit         | 429 | 999999999                     | 0  | 0 | PT0S  | PT1H
      an odd ask is passed by  | 429 | soon                          | 0  | 0 | PT0S  | PT4S
      gone is final            | 410 |                               | 0  | 0 | PT0S  |
      so is the end of patience| 500 |                               | 0  | 0 | PT72H |
      """)
  void schedulesTheNextTry(
      String name,
      int status,
      String retryAfter,
      int failures,
      double jitter,
      Duration age,
      Duration wait) {
    Instant now = QUEUED.plus(age);

    Optional<Instant> next =
        CallResult.answered(status, retryAfter, now)
            .nextTry(new WebhookQueue.Call(1, QUEUED, failures, "{}"), SETTINGS, jitter, now);

    assertThat(next.map(due -> Duration.between(now, due)))
        .as(name)
        .isEqualTo(Optional.ofNullable(wait));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "whsec_c2hvcnQ=", "a pass phrase that is long enough but not base64"})
  void aMissingOrWeakSecretStopsStartUp(String secret) {
    List<Secret> secrets = secret.isEmpty() ? List.of() : List.of(new Secret(secret));

    assertThatThrownBy(() -> new Signer("hook.secret", secrets))
        .isInstanceOf(BadSetting.class)
        .hasMessageStartingWith("hook.secret");
  }
}
