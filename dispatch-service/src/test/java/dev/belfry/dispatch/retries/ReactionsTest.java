package dev.belfry.dispatch.retries;

import static dev.belfry.dispatch.retries.Examples.DUE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.pipeline.Retirement;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReactionsTest {
  private static final Instant NOW = DUE.plusSeconds(5);

  private final Reactions reactions = new Reactions(Examples.POLICY);
  private final Delivery followed = Examples.delivery(null, Attempt.FIRST, true);

  @Test
  void aTokenIsGoneSinceTheProviderSaysOrElseSinceTheSend() {
    Instant earlier = DUE.minusSeconds(60);

    assertThat(react(new Answer.TokenGone("Unregistered", earlier)).retirement())
        .isEqualTo(new Retirement("demo", Provider.APNS, "ab12", "Unregistered", earlier));
    assertThat(react(new Answer.TokenGone("UNREGISTERED", null)).retirement().since())
        .isEqualTo(DUE);
  }

  @Test
  void aDoubtedTokenIsKeptAndTriedAgain() {
    Effects effects = react(new Answer.TokenDoubted("BadDeviceToken"));

    assertThat(effects.retirement()).isNull();
    assertThat(effects.outcome().reason()).isEqualTo("retirement-braked");
    assertThat(effects.timer().dueAt()).isEqualTo(effects.outcome().until());
  }

  @Test
  void aRetryCountsTheFailureAndKeepsHowItWasToBeShown() {
    Effects effects = react(new Answer.TryLater("TooManyRequests", Duration.ZERO));

    assertThat(effects.timer().read(Request.class).resume())
        .isEqualTo(
            new Resume.Retry(
                "d-1", Provider.APNS, followed.presentation(), new Attempt(1, NOW, 0), true));
  }

  @Test
  void aDeadLetterHoldsAFreshStartThatNoRouteFollows() {
    DeadLetter letter = react(Answer.Refused.payload("BadPriority")).deadLetter();

    assertThat(letter.topic()).isEqualTo(InnerTopics.requests(Lane.EXPRESS));
    assertThat(Json.read(letter.originalBytes(), Request.class).resume())
        .isEqualTo(
            new Resume.Retry(
                "d-1", Provider.APNS, followed.presentation(), new Attempt(0, null, 1), false));
    assertThat(Reactions.deadLetter(followed, "any", "any", DUE).deadLetter().id())
        .isEqualTo(letter.id())
        .isNotEqualTo(
            Reactions.deadLetter(Reactions.anew(followed), "any", "any", DUE).deadLetter().id());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    // name, why, followed, ttl, failing for, status, waits until
    "a backlog waits for the ttl,      BACKLOG,              true,  ,   PT2H,  RETRYING, PT24H",
    "so does a wrong key,              CREDENTIAL_PAUSED,    false, ,   PT2H,  RETRYING, PT24H",
    "unless a route could move on,     CREDENTIAL_PAUSED,    true,  ,   PT0S,  RETRYING, PT1H",
    "an outage counts towards the end, PROVIDER_UNAVAILABLE, false, ,   PT20M, RETRYING, PT40M",
    "and reaches it,                   PROVIDER_UNAVAILABLE, false, ,   PT1H,  FAILED,",
    "a short ttl comes first,          PROVIDER_UNAVAILABLE, false, 60, PT0S,  RETRYING, PT1M",
    "now or never waits for no outage, PROVIDER_UNAVAILABLE, false, 0,  PT0S,  EXPIRED,"
  })
  void movesToTheBacklog(
      String name,
      Wait why,
      boolean routed,
      Integer ttl,
      Duration failing,
      Status status,
      Duration until) {
    Delivery delivery = Examples.delivery(ttl, new Attempt(1, DUE.minus(failing), 0), routed);

    Effects effects = reactions.waiting(delivery, why, "code", "backlog", DUE);

    assertThat(effects.outcome().status()).as(name).isEqualTo(status);
    assertThat(effects.timer() == null ? null : Duration.between(DUE, effects.timer().dueAt()))
        .isEqualTo(until);
    assertThat(effects.deadLetter() != null).isEqualTo(status == Status.FAILED);
  }

  @Test
  void goingBackToTheBacklogAddsNothingToTheHistory() {
    Delivery returned = Examples.delivery(null, new Attempt(0, null, 0, true), false);

    Effects effects = reactions.waiting(returned, Wait.BACKLOG, null, "backlog", NOW);

    assertThat(effects.outcome()).isNull();
    assertThat(effects.timer().id()).isEqualTo(returned.id());
  }

  private Effects react(Answer answer) {
    return reactions.to(followed, answer, DUE, NOW, 0);
  }
}
