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
 * <p>A send keeps its place among those in flight until its answer is recorded, which makes {@code
 * max-in-flight} the bound on what a crash can repeat.
 */
public final class CredentialSender {
  private static final int MOST_LANDINGS_PER_TURN = 512;

  /** With this many in flight, answers are collected now and then rather than one by one. */
  private static final int BUSY = 64;

  private static final long MILLISECOND = Duration.ofMillis(1).toNanos();
  private static final long GATHER = 2 * MILLISECOND;
  private static final long SWEEP_EVERY = Duration.ofMillis(50).toNanos();
  private static final long IDLE = Duration.ofSeconds(30).toNanos();

  private final Credential credential;
  private final ReloadingTransport keys;
  private final OriginBreakers origins;
  private final Clock clock;
  private final SendLimiter gate;
  private final InFlightRequests flights;
  private final ResultRecorder ledger;
  private final Timer requests;
  private final LaneQueue express;
  private final LaneQueue bulk;

  private final Thread thread;
  private long barredAt = System.nanoTime();
  private volatile boolean awake;
  private volatile boolean closed;
  private volatile long backlog;

  CredentialSender(
      Credential credential,
      Function<Lane, StageLoad> stages,
      DispatchSettings settings,
      Workshop shop) {
    Limits limits = credential.limits();
    this.credential = credential;
    this.origins =
        new OriginBreakers(
            () -> new CredentialHealth(settings.breakerDevices(), settings.brakeTokens()));
    this.keys = new ReloadingTransport(credential);
    this.clock = shop.clock();
    this.express = new LaneQueue(Lane.EXPRESS, stages.apply(Lane.EXPRESS), System.nanoTime());
    this.bulk = new LaneQueue(Lane.BULK, stages.apply(Lane.BULK), System.nanoTime());
    this.gate = new SendLimiter(limits, settings.rateLimits(), origins);
    this.thread = new Thread(this::run, "belfry-line-" + credential.name());
    this.flights = new InFlightRequests(limits.timeout(), this::nudge);
    this.ledger = new ResultRecorder(credential, origins, shop, this::nudge);
    this.requests = shop.meters().requests(credential.provider());
    thread.setDaemon(true);
  }

  public Credential credential() {
    return credential;
  }

  public Condition condition() {
    return origins.condition();
  }

  public Optional<Instant> expiry() {
    return keys.transport().expiry();
  }

  /** Why a changed key file is not in use. */
  public @Nullable String keyFileProblem() {
    return keys.problem();
  }

  public int inFlight() {
    return gate.inFlight();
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
    return origins.of(keys.transport().origin(delivery));
  }

  /** Whose delivery to fetch from the backlog, if a probe is due. */
  Optional<Breaker.Candidates> probeWanted() {
    return origins.sole().breaker().candidates(clock.instant());
  }

  /** Takes jobs of one lane. The thread starts with the first, so unused credentials cost none. */
  synchronized void offer(List<Job> jobs) {
    Transport transport = keys.transport();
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
    double allowed = Math.ceil(2 * gate.rate() * (double) ahead.toMillis() / 1000);
    return (int) Math.min(queue(lane).wanted(System.nanoTime()), allowed);
  }

  void reloadKeys() {
    if (keys.reload()) {
      origins.reset();
    }
  }

  boolean dead() {
    return !closed && thread.getState() == Thread.State.TERMINATED;
  }

  void close() {
    closed = true;
    wake();
    keys.transport().close();
  }

  private void run() {
    while (!closed) {
      awake = true;
      long nanos = System.nanoTime();
      Instant now = clock.instant();
      boolean landed = collect(now);
      ledger.advance(nanos, now);
      boolean sent = send(Lane.EXPRESS, now) || send(Lane.BULK, now);
      boolean inTheWay = express.inTheWay(gate.rate(), nanos) || bulk.inTheWay(gate.rate(), nanos);
      flights.sweep(nanos, inTheWay, ledger::insure);
      if (inTheWay) {
        ledger.insureUnsettled();
      }
      shelve(nanos, now);
      if (!sent) {
        rest(landed);
      }
    }
  }

  private void rest(boolean justLanded) {
    boolean gathering = justLanded && inFlight() >= BUSY;
    awake = gathering;
    long time = inFlight() + queued() == 0 ? IDLE : SWEEP_EVERY;
    if (gathering) {
      time = GATHER;
    } else if (queued() > 0 && gate.nanosUntilPermit() > 0) {
      time = Math.min(time, Math.max(MILLISECOND, gate.nanosUntilPermit()));
    }
    if (gathering || !(flights.anyLanded() || ledger.canAdvance())) {
      LockSupport.parkNanos(time);
    }
  }

  private boolean collect(Instant now) {
    for (int count = 0; count < MOST_LANDINGS_PER_TURN; count++) {
      InFlightRequests.Landing landing = flights.nextLanding();
      if (landing == null) {
        return count > 0;
      }
      gate.landed();
      requests.record(landing.nanos(), TimeUnit.NANOSECONDS);
      land(landing.job(), landing.answer(), landing.failure(), now);
    }
    return true;
  }

  private void land(Job job, @Nullable Answer answer, @Nullable Throwable failure, Instant now) {
    boolean timedOut = failure instanceof CancellationException;
    if (answer == null && !timedOut && deservesResend(job)) {
      job.resent = true;
      gate.release(job);
      queue(job).add(job, System.nanoTime());
      return;
    }
    var unused = job.ended.thenRun(() -> release(job));
    if (answer != null) {
      ledger.answered(job, answer, now);
    } else {
      String code = timedOut || failure == null ? "timeout" : Causes.describe(failure);
      ledger.answered(job, new Answer.Unavailable(code, Duration.ZERO), now);
    }
  }

  /** Providers close healthy connections at will, which is no reason to back off. */
  private boolean deservesResend(Job job) {
    return !job.resent
        && job.insurance == null
        && origins.of(job.origin).breaker().closed()
        && !job.delivery.message().nowOrNever();
  }

  private boolean send(Lane lane, Instant now) {
    LaneQueue queue = queue(lane);
    Transport transport = keys.transport();
    if (queue.size() == 0 || !transport.hasRoom(lane)) {
      return false;
    }
    List<Job> jobs = gate.admit(queue, lane, transport, now);
    if (!jobs.isEmpty()) {
      flights.launch(transport, jobs, now);
    }
    return !jobs.isEmpty();
  }

  /** Moves to disk what cannot be sent soon. */
  private void shelve(long nanos, Instant now) {
    // Named origins are many, and finding the jobs of one that is barred means looking at them all.
    boolean look = !origins.sole().breaker().closed() || nanos - barredAt >= SWEEP_EVERY;
    barredAt = look ? nanos : barredAt;
    for (LaneQueue queue : List.of(express, bulk)) {
      if (look) {
        queue.takeBarred(job -> gate.bars(job, now)).forEach(job -> ledger.barred(job, now));
      }
      for (Job job : queue.takeOverdue(gate.rate(), nanos)) {
        ledger.overdue(job, gate.waitsForItsOwner(job), now);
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
    gate.release(job);
    nudge();
  }

  private void nudge() {
    if (!awake) {
      wake();
    }
  }

  private void wake() {
    LockSupport.unpark(thread);
  }
}
