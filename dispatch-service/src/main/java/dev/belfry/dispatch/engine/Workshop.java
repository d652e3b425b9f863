package dev.belfry.dispatch.engine;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.retries.RetryPolicy;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import dev.belfry.pipeline.Delivery;
import dev.belfry.settings.Settings;
import io.netty.util.concurrent.DefaultThreadFactory;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;

/** What all lines share. */
@Singleton
class Workshop {
  private final Database database;
  private final Publisher publisher;
  private final SentMemory sent;
  private final DispatchMeters meters;
  private final Clock clock;
  private final Reactions reactions;

  /** For work that waits on a store. Each line and each batch uses one at most. */
  private final Executor threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("belfry-dispatch", true));

  Workshop(
      Settings settings,
      Database database,
      Publisher publisher,
      SentMemory sent,
      DispatchMeters meters,
      Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.sent = sent;
    this.meters = meters;
    this.clock = clock;
    this.reactions = new Reactions(new RetryPolicy(settings.retry()));
  }

  Database database() {
    return database;
  }

  Publisher publisher() {
    return publisher;
  }

  SentMemory sent() {
    return sent;
  }

  DispatchMeters meters() {
    return meters;
  }

  Clock clock() {
    return clock;
  }

  Reactions reactions() {
    return reactions;
  }

  Executor threads() {
    return threads;
  }

  /** Decides what follows from an answer, and counts a retry. */
  Effects react(Delivery delivery, Answer answer, Instant sentAt, Instant now) {
    Effects effects =
        reactions.to(delivery, answer, sentAt, now, ThreadLocalRandom.current().nextDouble());
    Outcome outcome = effects.outcome();
    if (outcome != null && outcome.status() == Status.RETRYING) {
      meters.retried(delivery);
    }
    return effects;
  }
}
