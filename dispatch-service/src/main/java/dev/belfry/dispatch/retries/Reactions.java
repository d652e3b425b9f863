package dev.belfry.dispatch.retries;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Retirement;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns what happened to a delivery into its effects. Pure: the caller brings time and chance. */
public record Reactions(RetryPolicy policy) {
  private static final String TOKEN_RETIRED = "token-retired";
  private static final String THROTTLED = "throttled";
  private static final String BRAKED = "retirement-braked";
  private static final String EXHAUSTED = "retries-exhausted";

  /** Leaves time for a request's own answer, or its timeout, to be recorded first. */
  private static final Duration RECOVERY_MARGIN = Duration.ofSeconds(10);

  /**
   * The effects of an answer. A doubted token is kept: the caller turns it into {@link
   * Answer.TokenGone} if the brake allows.
   */
  public Effects to(Delivery delivery, Answer answer, Instant sentAt, Instant now, double jitter) {
    if (answer instanceof Answer.Accepted accepted) {
      return new Effects(
          Outcome.of(delivery, Status.ACCEPTED, now), accepted.followUp(), null, null);
    }
    if (answer instanceof Answer.TokenGone gone) {
      return retired(delivery, gone.code(), requireNonNullElse(gone.since(), sentAt), now);
    }
    if (answer instanceof Answer.Refused refused) {
      return deadLetter(delivery, refused.reason(), refused.code(), now);
    }
    return retry(delivery, Setback.of(answer), now, jitter);
  }

  public static Effects accepted(Delivery delivery, Instant now) {
    return Effects.of(Outcome.of(delivery, Status.ACCEPTED, now));
  }

  public static Effects expired(Delivery delivery, @Nullable String code, Instant now) {
    return Effects.of(Outcome.of(delivery, Status.EXPIRED, now).because("ttl", code));
  }

  /**
   * Puts a delivery in a backlog. Its timer falls due when it can wait no longer, and is taken out
   * sooner if the credential has room.
   */
  public Effects waiting(
      Delivery delivery, Wait why, @Nullable String code, String backlog, Instant now) {
    Message message = delivery.message();
    if (message.expiredAt(now) || (message.nowOrNever() && why != Wait.BACKLOG)) {
      return expired(delivery, code, now);
    }
    Attempt attempt = delivery.attempt();
    Instant failingSince = attempt.failingSince();
    Instant latest = message.expiresAt();
    // A wrong key is waited for until the ttl, unless a route could try another channel instead.
    if (why == Wait.PROVIDER_UNAVAILABLE || (why != Wait.BACKLOG && delivery.followed())) {
      Instant givesUp = policy.givesUpAt(attempt, now);
      if (!now.isBefore(givesUp)) {
        return deadLetter(delivery, EXHAUSTED, requireNonNullElse(code, why.wire()), now);
      }
      failingSince = requireNonNullElse(failingSince, now);
      latest = givesUp.isBefore(latest) ? givesUp : latest;
    }
    Request again =
        delivery.again(new Attempt(attempt.failures(), failingSince, attempt.replays(), true));
    Outcome outcome =
        Outcome.of(delivery, Status.RETRYING, now).because(why.wire(), code).waitingUntil(latest);
    return new Effects(
        attempt.waiting() ? null : outcome,
        Timer.of(backlog, delivery.id(), latest, again, true, again),
        null,
        null);
  }

  /** Has a delivery wait untried on a timer of its own, for longer the longer it has waited. */
  public Effects defer(
      Delivery delivery,
      Wait why,
      @Nullable String code,
      Instant notBefore,
      Instant now,
      double jitter) {
    Effects waiting =
        waiting(delivery, why, code, delivery.message().lane().twin(Timer.RELEASE), now);
    Timer latest = waiting.timer();
    if (latest == null) {
      return waiting;
    }
    Instant due = policy.nextLook(delivery.message(), notBefore, now, jitter);
    Timer sooner =
        new Timer(latest.kind(), latest.id(), due, latest.subject(), true, latest.payload());
    return new Effects(
        waiting.outcome(), due.isBefore(latest.dueAt()) ? sooner : latest, null, null);
  }

  /** Sends a delivery again if this process dies before its slow request has been answered. */
  public static Timer recoveryTimer(UUID id, Delivery delivery, Instant deadline) {
    Request again = delivery.again(delivery.attempt());
    String kind = delivery.message().lane().twin(Timer.RELEASE);
    return Timer.of(kind, id, deadline.plus(RECOVERY_MARGIN), again, false, again);
  }

  /** The dead letter's original is the request that sends the delivery anew. */
  public static Effects deadLetter(Delivery delivery, String reason, String code, Instant now) {
    int replays = delivery.attempt().replays();
    // Its route moves on at this failure, and has no more use for news of it.
    Request replay = with(delivery, Attempt.FIRST, false).again(new Attempt(0, null, replays + 1));
    UUID id = Ids.of(delivery.id().toString(), delivery.began().toString(), "replay " + replays);
    return new Effects(
        Outcome.of(delivery, Status.FAILED, now).because(reason, code),
        null,
        null,
        DeadLetter.of(
            id, delivery, reason, code, now, replay.topic(), replay.key(), Json.write(replay)));
  }

  /**
   * A delivery that was accepted and then failed, so that its next try is not taken for a repeat.
   */
  public static Delivery anew(Delivery delivery) {
    Attempt attempt = delivery.attempt();
    return with(
        delivery,
        new Attempt(attempt.failures(), attempt.failingSince(), attempt.replays() + 1),
        delivery.followed());
  }

  private static Effects retired(Delivery delivery, String code, Instant since, Instant now) {
    String token = delivery.device().address().token();
    return new Effects(
        Outcome.of(delivery, Status.FAILED, now).because(TOKEN_RETIRED, code),
        null,
        new Retirement(delivery.app(), delivery.provider(), token, code, since),
        null);
  }

  private Effects retry(Delivery delivery, Setback setback, Instant now, double jitter) {
    Attempt attempt = delivery.attempt();
    RetryPolicy.Next next =
        policy.after(delivery.message(), attempt, setback.atLeast(), now, jitter);
    if (!(next instanceof RetryPolicy.Again again)) {
      return next == RetryPolicy.Stop.EXPIRED
          ? expired(delivery, setback.code(), now)
          : deadLetter(delivery, EXHAUSTED, setback.code(), now);
    }
    Instant failingSince = requireNonNullElse(attempt.failingSince(), now);
    Request request =
        delivery.again(new Attempt(attempt.failures() + 1, failingSince, attempt.replays()));
    return new Effects(
        Outcome.of(delivery, Status.RETRYING, now)
            .because(setback.reason(), setback.code())
            .waitingUntil(again.due()),
        Timer.release(delivery.id(), again.due(), request),
        null,
        null);
  }

  private static Delivery with(Delivery delivery, Attempt attempt, boolean followed) {
    return new Delivery(
        delivery.message(),
        delivery.user(),
        delivery.device(),
        delivery.presentation(),
        attempt,
        followed);
  }

  /** An answer that is worth another try. */
  private record Setback(String reason, String code, Duration atLeast) {
    static Setback of(Answer answer) {
      if (answer instanceof Answer.TryLater later) {
        return new Setback(THROTTLED, later.code(), later.atLeast());
      }
      if (answer instanceof Answer.TokenDoubted doubted) {
        return new Setback(BRAKED, doubted.code(), Duration.ZERO);
      }
      if (answer instanceof Answer.Denied denied) {
        return new Setback(denied.reason(), denied.code(), Duration.ZERO);
      }
      if (answer instanceof Answer.Misconfigured wrong) {
        return new Setback(Wait.CREDENTIAL_PAUSED.wire(), wrong.code(), Duration.ZERO);
      }
      Answer.Unavailable away = (Answer.Unavailable) answer;
      return new Setback(Wait.PROVIDER_UNAVAILABLE.wire(), away.code(), away.atLeast());
    }
  }
}
