package dev.belfry.dispatch.engine;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.retries.RetryPolicy;
import dev.belfry.dispatch.retries.Wait;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The pure {@link Reactions} with the configured policy, random jitter and a count of retries. */
@Singleton
class MeteredReactions {
  private final Reactions reactions;
  private final DispatchMeters meters;

  MeteredReactions(Settings settings, DispatchMeters meters) {
    this.reactions = new Reactions(new RetryPolicy(settings.retry()));
    this.meters = meters;
  }

  Effects to(Delivery delivery, Answer answer, Instant sentAt, Instant now) {
    Effects effects = reactions.to(delivery, answer, sentAt, now, jitter());
    Outcome outcome = effects.outcome();
    if (outcome != null && outcome.status() == Status.RETRYING) {
      meters.retried(delivery);
    }
    return effects;
  }

  Effects waiting(Delivery delivery, Wait why, @Nullable String code, String backlog, Instant now) {
    return reactions.waiting(delivery, why, code, backlog, now);
  }

  Effects defer(
      Delivery delivery, Wait why, @Nullable String code, Instant notBefore, Instant now) {
    return reactions.defer(delivery, why, code, notBefore, now, jitter());
  }

  private static double jitter() {
    return ThreadLocalRandom.current().nextDouble();
  }
}
