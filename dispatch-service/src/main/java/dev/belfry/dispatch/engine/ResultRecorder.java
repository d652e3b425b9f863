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
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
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
 * Redis call for many and no database; the rest goes to the writer. Only its sender's thread calls
 * it.
 */
final class ResultRecorder {

  private static final int MOST_PER_WRITE = 512;

  private static final long JUDGE_EVERY = Duration.ofMillis(20).toNanos();

  /** An answer that may be the device's fault or the credential's. */
  private record Unsettled(Job job, Answer answer, long since) {}

  /** Makes each credential's recorder, with a writer of its own. */
  @Singleton
  static class Factory {
    private final Instance<EffectWriter> writers;
    private final MeteredReactions reactions;
    private final SentMemory sent;
    private final DispatchMeters meters;

    Factory(
        Instance<EffectWriter> writers,
        MeteredReactions reactions,
        SentMemory sent,
        DispatchMeters meters) {
      this.writers = writers;
      this.reactions = reactions;
      this.sent = sent;
      this.meters = meters;
    }

    ResultRecorder create(Credential credential, OriginBreakers origins, Runnable wake) {
      return new ResultRecorder(credential, origins, writers.get(), reactions, sent, meters, wake);
    }
  }

  private final Credential credential;
  private final OriginBreakers origins;
  private final EffectWriter writer;
  private final MeteredReactions reactions;
  private final SentMemory sent;
  private final Runnable wake;
  private final Map<Lane, Timer> latency = new EnumMap<>(Lane.class);
  private final Deque<Unsettled> unsettled = new ArrayDeque<>();
  private final Deque<Job> accepted = new ArrayDeque<>();
  private final List<Job> beingRemembered = new ArrayList<>();
  private CompletableFuture<?> remembered = CompletableFuture.completedFuture(null);
  private long judgedAt = System.nanoTime();

  private ResultRecorder(
      Credential credential,
      OriginBreakers origins,
      EffectWriter writer,
      MeteredReactions reactions,
      SentMemory sent,
      DispatchMeters meters,
      Runnable wake) {
    this.credential = credential;
    this.origins = origins;
    this.writer = writer;
    this.reactions = reactions;
    this.sent = sent;
    this.wake = wake;
    for (Lane lane : Lane.values()) {
      latency.put(lane, meters.latency(credential.provider(), lane));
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
      if (acceptance.followUp() == null && job.recoveryTimer == null) {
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
  void blocked(Job job, Instant now) {
    Condition condition = origins.of(job.origin).breaker().condition();
    boolean paused = condition.state() == State.PAUSED;
    await(
        job, paused ? Wait.CREDENTIAL_PAUSED : Wait.PROVIDER_UNAVAILABLE, condition.detail(), now);
  }

  /** Moves a job that has queued for too long to disk. */
  void overdue(Job job, boolean behindItsOwner, Instant now) {
    if (behindItsOwner) {
      defer(job, Wait.BACKLOG, null, now, now);
    } else {
      moveToBacklog(job, Wait.BACKLOG, null, now);
    }
  }

  /** Lets the batches of the answers that wait to be judged go. */
  void releaseUnsettled() {
    unsettled.stream()
        .map(Unsettled::job)
        .filter(job -> job.recoveryTimer == null)
        .forEach(this::setRecoveryTimer);
  }

  void setRecoveryTimer(Job job) {
    Instant deadline = job.sentAt.plus(credential.limits().timeout());
    writer.setRecoveryTimer(
        job, Reactions.recoveryTimer(UUID.randomUUID(), job.delivery, deadline));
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
      remembered = sent.remember(beingRemembered);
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
      writer.record(job, reactions.to(job.delivery, verdict, job.sentAt, now));
    }
    return true;
  }

  /** Has a job wait on disk for its origin to work again. */
  private void await(Job job, Wait why, @Nullable String code, Instant now) {
    if (job.origin.equals(Transport.SOLE_ORIGIN)) {
      moveToBacklog(job, why, code, now);
    } else {
      defer(job, why, code, origins.of(job.origin).breaker().probeAt(job.owner), now);
    }
  }

  /** Puts it in the credential's backlog. */
  private void moveToBacklog(Job job, Wait why, @Nullable String code, Instant now) {
    String backlog = Backlogs.kind(credential, job.delivery.message().lane());
    writer.record(job, reactions.waiting(job.delivery, why, code, backlog, now));
  }

  /** Gives it a timer of its own, since in the backlog it would stand in the others' way. */
  private void defer(Job job, Wait why, @Nullable String code, Instant notBefore, Instant now) {

    writer.record(job, reactions.defer(job.delivery, why, code, notBefore, now));
  }
}
