package dev.belfry.dispatch.engine;

import static java.util.Objects.requireNonNull;

import dev.belfry.dispatch.protection.Brake;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.CredentialHealth;
import dev.belfry.dispatch.protection.OriginBreakers;
import dev.belfry.dispatch.protection.State;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.retries.Wait;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Message;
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
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Records what became of one credential's jobs. The usual case, a prompt acceptance, costs one
 * Redis call for many and no database; the rest goes to the clerk. Only its line's thread calls it.
 */
final class ResultRecorder {

  private static final int MOST_PER_WRITE = 512;

  private static final long JUDGE_EVERY = Duration.ofMillis(20).toNanos();

  /** An answer that may be the device's fault or the credential's. */
  private record Unsettled(Job job, Answer answer, long since) {}

  private final Credential credential;
  private final OriginBreakers origins;
  private final Workshop shop;
  private final EffectWriter clerk;
  private final Runnable wake;
  private final Map<Lane, Timer> latency = new EnumMap<>(Lane.class);
  private final Deque<Unsettled> unsettled = new ArrayDeque<>();
  private final Deque<Job> accepted = new ArrayDeque<>();
  private final List<Job> beingRemembered = new ArrayList<>();
  private CompletableFuture<?> remembered = CompletableFuture.completedFuture(null);

  private long judgedAt = System.nanoTime();

  ResultRecorder(Credential credential, OriginBreakers origins, Workshop shop, Runnable wake) {
    this.credential = credential;
    this.origins = origins;
    this.shop = shop;
    this.clerk = new EffectWriter(shop);
    this.wake = wake;
    for (Lane lane : Lane.values()) {
      latency.put(lane, shop.meters().latency(credential.provider(), lane));
    }
  }

  void answered(Job job, Answer answer, Instant now) {
    CredentialHealth health = origins.of(job.origin);
    health.learn(answer, job.sent(), now);
    origins.heard(health, answer);
    if (answer instanceof Answer.Accepted acceptance) {
      Message message = job.delivery.message();
      long millis = Math.max(0, now.toEpochMilli() - message.dueAt().toEpochMilli());
      requireNonNull(latency.get(message.lane())).record(millis, TimeUnit.MILLISECONDS);
      if (acceptance.followUp() == null && job.insurance == null) {
        accepted.add(job);
        return;
      }
    }
    Unsettled heard = new Unsettled(job, answer, System.nanoTime());
    if (!settle(heard, heard.since(), now)) {
      unsettled.add(heard);
    }
  }

  /** Moves a job whose origin's breaker is open to disk. */
  void barred(Job job, Instant now) {
    Condition condition = origins.of(job.origin).breaker().condition();
    boolean paused = condition.state() == State.PAUSED;
    await(
        job, paused ? Wait.CREDENTIAL_PAUSED : Wait.PROVIDER_UNAVAILABLE, condition.detail(), now);
  }

  /** Moves a job that has queued for too long to disk. */
  void overdue(Job job, boolean behindItsOwner, Instant now) {
    if (behindItsOwner) {
      putOff(job, Wait.BACKLOG, null, now, now);
    } else {
      shelve(job, Wait.BACKLOG, null, now);
    }
  }

  /** Lets the batches of the answers that wait to be judged go. */
  void insureUnsettled() {
    unsettled.stream()
        .map(Unsettled::job)
        .filter(job -> job.insurance == null)
        .forEach(this::insure);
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
    if (!unsettled.isEmpty() && nanos - judgedAt >= JUDGE_EVERY) {
      judgedAt = nanos;
      for (int left = unsettled.size(); left > 0; left--) {
        Unsettled next = unsettled.remove();
        if (!settle(next, nanos, now)) {
          unsettled.add(next);
        }
      }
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

  /** Reacts to an answer, unless it should wait for those to the rest of its burst. */
  private boolean settle(Unsettled heard, long nanos, Instant now) {
    Job job = heard.job();
    CredentialHealth health = origins.of(job.origin);
    if (nanos - heard.since() <= Brake.PATIENCE.toNanos()
        && !health.settled(heard.answer(), job.sent(), now)) {
      return false;
    }
    Answer verdict = health.judge(heard.answer(), job.sent(), now);
    if (verdict instanceof Answer.Misconfigured wrong) {
      origins.heard(health, verdict);
      await(job, Wait.CREDENTIAL_PAUSED, wrong.code(), now);
    } else {
      clerk.record(job, shop.react(job.delivery, verdict, job.sentAt, now));
    }
    return true;
  }

  /** Has a job wait on disk for its origin to work again. */
  private void await(Job job, Wait why, @Nullable String code, Instant now) {
    if (job.origin.equals(Transport.SOLE_ORIGIN)) {
      shelve(job, why, code, now);
    } else {
      putOff(job, why, code, origins.of(job.origin).breaker().probeAt(job.owner), now);
    }
  }

  /** Puts it in the credential's backlog. */
  private void shelve(Job job, Wait why, @Nullable String code, Instant now) {
    String backlog = Backlogs.kind(credential, job.delivery.message().lane());
    clerk.record(job, shop.reactions().waiting(job.delivery, why, code, backlog, now));
  }

  /** Gives it a timer of its own, since in the backlog it would stand in the others' way. */
  private void putOff(Job job, Wait why, @Nullable String code, Instant notBefore, Instant now) {
    double jitter = ThreadLocalRandom.current().nextDouble();
    clerk.record(job, shop.reactions().putOff(job.delivery, why, code, notBefore, now, jitter));
  }
}
