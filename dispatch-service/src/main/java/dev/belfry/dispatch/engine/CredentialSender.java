package dev.belfry.dispatch.engine;

import dev.belfry.dispatch.protection.Breaker;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.CredentialHealth;
import dev.belfry.dispatch.protection.OriginBreakers;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.kit.failures.Causes;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.DispatchSettings;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One credential at work: its queues, its limits and the thread that feeds its transport. Nothing
 * here is shared with another credential, so trouble stays where it began.
 *
 * <p>A send keeps its slot among those in flight until its answer is recorded, which makes {@code
 * max-in-flight} the bound on what a crash can repeat.
 */
public final class CredentialSender {
  private static final int MOST_COMPLETIONS_PER_TURN = 512;

  /** With this many in flight, answers are collected now and then rather than one by one. */
  private static final int BUSY = 64;

  private static final long MILLISECOND = Duration.ofMillis(1).toNanos();
  private static final long BATCH_WINDOW = 2 * MILLISECOND;
  private static final long SWEEP_EVERY = Duration.ofMillis(50).toNanos();
  private static final long IDLE = Duration.ofSeconds(30).toNanos();

  private final Credential credential;
  private final ReloadingTransport transports;
  private final OriginBreakers origins;
  private final Clock clock;
  private final SendLimiter limiter;
  private final InFlightRequests requests;
  private final ResultRecorder recorder;
  private final Timer responseTimes;
  private final LaneQueue express;
  private final LaneQueue bulk;

  private final Thread thread;
  private long blockedCheckedAt = System.nanoTime();
  private volatile boolean awake;
  private volatile boolean closed;
  private volatile long backlog;

  CredentialSender(
      Credential credential,
      Function<Lane, StageLoad> stages,
      DispatchSettings settings,
      ResultRecorder.Factory recorders,
      DispatchMeters meters,
      Clock clock) {
    Limits limits = credential.limits();
    this.credential = credential;
    this.origins =
        new OriginBreakers(
            () -> new CredentialHealth(settings.breakerDevices(), settings.brakeTokens()));
    this.transports = new ReloadingTransport(credential);
    this.clock = clock;
    this.express = new LaneQueue(Lane.EXPRESS, stages.apply(Lane.EXPRESS), System.nanoTime());
    this.bulk = new LaneQueue(Lane.BULK, stages.apply(Lane.BULK), System.nanoTime());
    this.limiter = new SendLimiter(limits, settings.rateLimits(), origins);
    this.thread = new Thread(this::run, "belfry-sender-" + credential.name());
    this.requests = new InFlightRequests(limits.timeout(), this::wakeIfParked);
    this.recorder = recorders.create(credential, origins, this::wakeIfParked);
    this.responseTimes = meters.requests(credential.provider());
    thread.setDaemon(true);
  }

  public Credential credential() {
    return credential;
  }

  public Condition condition() {
    return origins.condition();
  }

  public Optional<Instant> expiry() {
    return transports.transport().expiry();
  }

  /** Why a changed key file is not in use. */
  public @Nullable String keyFileProblem() {
    return transports.problem();
  }

  public int inFlight() {
    return limiter.inFlight();
  }

  /** The deliveries on disk, for all replicas, when they were last counted. */
  public long backlog() {
    return backlog;
  }

  void backlogIs(long deliveries) {
    backlog = deliveries;
  }

  int queued() {
    return express.size() + bulk.size();
  }

  CredentialHealth healthFor(Delivery delivery) {
    return origins.of(transports.transport().origin(delivery));
  }

  /** Whose delivery to fetch from the backlog, if a probe is due. */
  Optional<Breaker.Candidates> probeWanted() {
    return origins.sole().breaker().candidates(clock.instant());
  }

  /** Takes jobs of one lane. The thread starts with the first, so unused credentials cost none. */
  synchronized void offer(List<Job> jobs) {
    Transport transport = transports.transport();
    jobs.forEach(job -> job.origin = transport.origin(job.delivery));
    queue(jobs.get(0)).offer(jobs, inFlight() == 0, System.nanoTime());
    if (thread.getState() == Thread.State.NEW) {
      thread.start();
    }
    wake();
  }

  /** How many deliveries to fetch from a lane's backlog for the given time ahead. */
  int wanted(Lane lane, Duration ahead) {
    if (!origins.sole().breaker().closed()) {
      queue(lane).forgetPace();
      return 0;
    }
    double allowed = Math.ceil(2 * limiter.rate() * (double) ahead.toMillis() / 1000);
    return (int) Math.min(queue(lane).wanted(System.nanoTime()), allowed);
  }

  void reloadKeys() {
    if (transports.reload()) {
      origins.reset();
    }
  }

  boolean dead() {
    return !closed && thread.getState() == Thread.State.TERMINATED;
  }

  void close() {
    closed = true;
    wake();
    transports.transport().close();
  }

  private void run() {
    while (!closed) {
      awake = true;
      long nanos = System.nanoTime();
      Instant now = clock.instant();
      boolean completed = collect(now);
      recorder.advance(nanos, now);
      boolean sent = send(Lane.EXPRESS, now) || send(Lane.BULK, now);
      boolean inTheWay =
          express.inTheWay(limiter.rate(), nanos) || bulk.inTheWay(limiter.rate(), nanos);
      requests.sweep(nanos, inTheWay, recorder::setRecoveryTimer);
      if (inTheWay) {
        recorder.releaseUnsettled();
      }
      moveWaitingToDisk(nanos, now);
      if (!sent) {
        park(completed);
      }
    }
  }

  private void park(boolean justCompleted) {
    boolean batching = justCompleted && inFlight() >= BUSY;
    awake = batching;
    long time = inFlight() + queued() == 0 ? IDLE : SWEEP_EVERY;
    if (batching) {
      time = BATCH_WINDOW;
    } else if (queued() > 0 && limiter.nanosUntilPermit() > 0) {
      time = Math.min(time, Math.max(MILLISECOND, limiter.nanosUntilPermit()));
    }
    if (batching || !(requests.anyCompleted() || recorder.canAdvance())) {
      LockSupport.parkNanos(time);
    }
  }

  private boolean collect(Instant now) {
    for (int count = 0; count < MOST_COMPLETIONS_PER_TURN; count++) {
      InFlightRequests.Completion completion = requests.nextCompletion();
      if (completion == null) {
        return count > 0;
      }
      limiter.completed();
      responseTimes.record(completion.nanos(), TimeUnit.NANOSECONDS);
      complete(completion.job(), completion.answer(), completion.failure(), now);
    }
    return true;
  }

  private void complete(
      Job job, @Nullable Answer answer, @Nullable Throwable failure, Instant now) {
    boolean timedOut = failure instanceof CancellationException;
    if (answer == null && !timedOut && deservesResend(job)) {
      job.resent = true;
      limiter.release(job);
      queue(job).add(job, System.nanoTime());
      return;
    }
    var unused = job.ended.thenRun(() -> release(job));
    if (answer != null) {
      recorder.answered(job, answer, now);
    } else {
      String code = timedOut || failure == null ? "timeout" : Causes.describe(failure);
      recorder.answered(job, new Answer.Unavailable(code, Duration.ZERO), now);
    }
  }

  /** Providers close healthy connections at will, which is no reason to back off. */
  private boolean deservesResend(Job job) {
    return !job.resent
        && job.recoveryTimer == null
        && origins.of(job.origin).breaker().closed()
        && !job.delivery.message().nowOrNever();
  }

  private boolean send(Lane lane, Instant now) {
    LaneQueue queue = queue(lane);
    Transport transport = transports.transport();
    if (queue.size() == 0 || !transport.hasRoom(lane)) {
      return false;
    }
    List<Job> jobs = limiter.admit(queue, lane, transport, now);
    if (!jobs.isEmpty()) {
      requests.start(transport, jobs, now);
    }
    return !jobs.isEmpty();
  }

  /** Moves to disk what cannot be sent soon. */
  private void moveWaitingToDisk(long nanos, Instant now) {
    // Named origins are many, and finding the jobs of one that is blocked means looking at them
    // all.
    boolean look = !origins.sole().breaker().closed() || nanos - blockedCheckedAt >= SWEEP_EVERY;
    blockedCheckedAt = look ? nanos : blockedCheckedAt;
    for (LaneQueue queue : List.of(express, bulk)) {
      if (look) {
        queue
            .takeBlocked(job -> limiter.blocks(job, now))
            .forEach(job -> recorder.blocked(job, now));
      }
      for (Job job : queue.takeOverdue(limiter.rate(), nanos)) {
        recorder.overdue(job, limiter.waitsForItsOwner(job), now);
      }
    }
  }

  private LaneQueue queue(Job job) {
    return queue(job.delivery.message().lane());
  }

  private LaneQueue queue(Lane lane) {
    return lane == Lane.EXPRESS ? express : bulk;
  }

  private void release(Job job) {
    limiter.release(job);
    wakeIfParked();
  }

  private void wakeIfParked() {
    if (!awake) {
      wake();
    }
  }

  private void wake() {
    LockSupport.unpark(thread);
  }
}
