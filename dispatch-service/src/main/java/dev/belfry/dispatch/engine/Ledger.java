package dev.belfry.dispatch.engine;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Message;
import dev.belfry.dispatch.protection.Brake;
import dev.belfry.dispatch.protection.Health;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.retries.Wait;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Credential;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Records what became of one credential's jobs. The usual case, a prompt acceptance, costs one
 * Redis call for many and no database; the rest goes to the clerk. Only its line's thread calls it.
 */
final class Ledger {
  /** Lets the answers to a burst come in before any of its doubted tokens is retired. */
  private static final long DOUBT_PATIENCE = Duration.ofMillis(1500).toNanos();

  private static final int MOST_PER_WRITE = 512;

  private record Doubt(Job job, Answer answer, long since) {}

  private final Credential credential;
  private final Health health;
  private final Workshop shop;
  private final Clerk clerk;
  private final Runnable wake;
  private final Map<Lane, Timer> latency = new EnumMap<>(Lane.class);
  private final Deque<Doubt> doubts = new ArrayDeque<>();
  private final Deque<Job> accepted = new ArrayDeque<>();
  private final List<Job> beingRemembered = new ArrayList<>();
  private CompletableFuture<?> remembered = CompletableFuture.completedFuture(null);

  Ledger(Credential credential, Health health, Workshop shop, Runnable wake) {
    this.credential = credential;
    this.health = health;
    this.shop = shop;
    this.clerk = new Clerk(shop);
    this.wake = wake;
    for (Lane lane : Lane.values()) {
      latency.put(lane, shop.meters().latency(credential.provider(), lane));
    }
  }

  void answered(Job job, Answer answer, Instant now) {
    health.learn(answer, job.delivery.deviceId(), job.round, now);
    if (answer instanceof Answer.Accepted acceptance) {
      Message message = job.delivery.message();
      long millis = Math.max(0, now.toEpochMilli() - message.dueAt().toEpochMilli());
      requireNonNull(latency.get(message.lane())).record(millis, TimeUnit.MILLISECONDS);
      if (acceptance.followUp() == null && job.insurance == null) {
        accepted.add(job);
        return;
      }
    }
    if (answer instanceof Answer.TokenDoubted) {
      doubts.add(new Doubt(job, answer, System.nanoTime()));
    } else if (answer instanceof Answer.Misconfigured wrong) {
      shelve(job, Wait.CREDENTIAL_PAUSED, wrong.code(), now);
    } else {
      clerk.record(job, shop.react(job.delivery, answer, job.sentAt, now));
    }
  }

  /** Moves a job to the backlog on disk. */
  void shelve(Job job, Wait why, @Nullable String code, Instant now) {
    String backlog = Backlogs.kind(credential, job.delivery.message().lane());
    clerk.record(job, shop.reactions().waiting(job.delivery, why, code, backlog, now));
  }

  void insure(Job job) {
    Instant deadline = job.sentAt.plus(credential.limits().timeout());
    clerk.insure(job, Reactions.insurance(UUID.randomUUID(), job.delivery, deadline));
  }

  /** Whether Redis has answered for jobs that have yet to end. */
  boolean canAdvance() {
    return !beingRemembered.isEmpty() && remembered.isDone();
  }

  /** Moves on whatever waits for Redis or for the brake's verdict. */
  void advance(long nanos, Instant now) {
    while (!doubts.isEmpty() && canJudge(doubts.element(), nanos)) {
      Doubt doubt = doubts.remove();
      Job job = doubt.job();
      clerk.record(job, shop.react(job.delivery, health.judge(doubt.answer()), job.sentAt, now));
    }
    if (!remembered.isDone()) {
      return;
    }
    for (Job job : beingRemembered) {
      job.end(Reactions.accepted(job.delivery, now));
    }
    beingRemembered.clear();
    while (!accepted.isEmpty() && beingRemembered.size() < MOST_PER_WRITE) {
      beingRemembered.add(accepted.remove());
    }
    if (!beingRemembered.isEmpty()) {
      remembered = shop.sent().remember(beingRemembered);
      var unused = remembered.thenRun(wake);
    }
  }

  private boolean canJudge(Doubt doubt, long nanos) {
    Brake brake = health.brake();
    return brake.engaged() || brake.doubtsAreFew() || nanos - doubt.since() > DOUBT_PATIENCE;
  }
}
