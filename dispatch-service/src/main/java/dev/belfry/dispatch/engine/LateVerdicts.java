package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.CredentialHealth;
import dev.belfry.dispatch.protection.Sent;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.LateAnswers;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Delivery;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Gives a provider's later word on an accepted delivery the reaction that a prompt one gets. */
@Singleton
class LateVerdicts implements LateAnswers {
  private final CredentialSenders senders;
  private final MeteredReactions reactions;
  private final Clock clock;

  LateVerdicts(CredentialSenders senders, MeteredReactions reactions, Clock clock) {
    this.senders = senders;
    this.reactions = reactions;
    this.clock = clock;
  }

  @Override
  public void react(Sql sql, List<Late> answers, Outbox outbox) {
    Instant now = clock.instant();
    // The brake hears them all before any is judged.
    answers.forEach(late -> learn(late, now));
    List<Timer> timers = new ArrayList<>();
    for (Late late : answers) {
      Effects effects = effects(late, now);
      if (effects.timer() != null) {
        timers.add(effects.timer());
      }
      effects.publish(late.delivery(), outbox);
    }
    new Timers(Service.DISPATCH).set(sql, timers);
  }

  /** How the provider was doing back then is no news for the breaker, but a wrong credential is. */
  private void learn(Late late, Instant now) {
    CredentialSender sender = senders.serving(late.delivery());
    if (sender != null
        && (late.answer() instanceof Answer.Misconfigured
            || late.answer() instanceof Answer.TokenDoubted)) {
      CredentialHealth health = sender.healthFor(late.delivery());
      health.learn(late.answer(), sent(late, health), now);
    }
  }

  private Effects effects(Late late, Instant now) {
    if (late.answer() instanceof Answer.Accepted accepted) {
      return new Effects(null, accepted.followUp(), null, null);
    }
    CredentialSender sender = senders.serving(late.delivery());
    Answer answer = late.answer();
    if (answer instanceof Answer.Denied denied) {
      // The credential was accepted with this very push.
      answer = denied.forGood();
    } else if (sender != null) {
      CredentialHealth health = sender.healthFor(late.delivery());
      answer = health.judge(answer, sent(late, health), now);
    }
    return reactions.to(Reactions.anew(late.delivery()), answer, late.sentAt(), now);
  }

  private static Sent sent(Late late, CredentialHealth health) {
    Delivery delivery = late.delivery();
    return new Sent(
        Sent.ownerOf(delivery), delivery.deviceId(), health.breaker().round(), late.sentAt());
  }
}
