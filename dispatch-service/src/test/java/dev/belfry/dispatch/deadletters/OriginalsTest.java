package dev.belfry.dispatch.deadletters;

import static dev.belfry.dispatch.retries.Examples.DUE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.pipeline.Attempt;
import dev.belfry.contract.pipeline.Delivery;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.dispatch.retries.Examples;
import dev.belfry.dispatch.retries.Reactions;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What replays and erasures do to a dead letter's original. */
class OriginalsTest {
  @ParameterizedTest
  @CsvSource({", P4D", "600, PT10M"})
  void aReplayRenewsTheDefaultTtlButNotTheSendersOwn(Integer ttl, Duration expiresAfter) {
    Delivery delivery = Examples.delivery(ttl, Attempt.FIRST, false);
    DeadLetter letter = Reactions.deadLetter(delivery, "payload-refused", "", DUE).deadLetter();

    byte[] replayed = Replays.revived(letter, DUE.plus(Duration.ofDays(3)));

    assertThat(Json.read(replayed, Request.class).message().expiresAt())
        .isEqualTo(DUE.plus(expiresAfter));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "sam | {'to':{'users':['sam','kim']}} | {'to':{'users':['kim']}}",
        "42  | {'to':{'users':[42,421]}}      | {'to':{'users':[421]}}",
        "sam | {'to':{'users':['sam']}}       |",
        "sam | {'to': {'users': ['samira']}}  | {'to': {'users': ['samira']}}",
        "sam | {'to':{'users':['sam'          |",
        "sam | {'to':{'users':['samira'       | {'to':{'users':['samira'"
      })
  void erasureTakesOutThatUserAlone(String user, String original, String left) {
    Optional<byte[]> rest = LetterEraser.without(user, original.replace('\'', '"').getBytes(UTF_8));

    assertThat(rest.map(bytes -> new String(bytes, UTF_8).replace('"', '\'')).orElse(null))
        .isEqualTo(left);
  }
}
