package dev.belfry.dispatch.engine;

import dev.belfry.contract.pipeline.Lane;
import dev.belfry.dispatch.protection.Breaker;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.Health;
import dev.belfry.dispatch.protection.State;
import dev.belfry.dispatch.protection.Throttle;
import dev.belfry.dispatch.retries.Reactions;
import dev.belfry.dispatch.retries.Wait;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.dispatch.transport.Limits;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.kit.Causes;
import dev.belfry.settings.DispatchSettings;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One credential at work: its queues, its limits and the thread that feeds its transport. Nothing
 * here is shared with another credential, so trouble stays where it began.
 *
 * <p>A send keeps its place among those in flight until its answer is recorded, which makes {@code
 * max-in-flight} the bound on what a crash can repeat.
 */
public final class Line {
  private static final int MOST_LANDINGS_PER_TURN = 512;

  /** With this many in flight, answers are collected now and then rather than one by one. */
  private static final int BUSY = 64;

  private static final long MILLISECOND = Duration.ofMillis(1).toNanos();
  private static final long GATHER = 2 * MILLISECOND;
  private static final long SWEEP_EVERY = Duration.ofMillis(50).toNanos();
  private static final long IDLE = Duration.ofSeconds(30).toNanos();

  private final Credential credential;
  private final Keys keys;
  private final Health health;
  private final Clock clock;
  private final Throttle throttle;
  private final Flights flights;
  private final Ledger ledger;
  private final Timer requests;
  private final LaneQueue express;
  private final LaneQueue bulk;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final Thread thread;
  private long landings;
  private volatile boolean awake;
  private volatile boolean closed;
  private volatile long backlog;

  Line(Credential credential, boolean alone, DispatchSettings settings, Workshop shop) {
    Limits limits = credential.limits();
    this.credential = credential;
    this.health = Health.of(settings);
    this.keys = new Keys(credential);
    this.clock = shop.clock();
    this.express = new LaneQueue(alone, System.nanoTime());
    this.bulk = new LaneQueue(alone, System.nanoTime());
    this.throttle =
        new Throttle(
            settings.rateLimits() ? limits.perSecond() : 0, limits.rampUp(), System.nanoTime());
    this.thread = new Thread(this::run, "belfry-line-" + credential.name());
    this.flights = new Flights(limits.timeout(), this::nudge);
    this.ledger = new Ledger(credential, health, shop, this::nudge);
    this.requests = shop.meters().requests(credential.provider());
    thread.setDaemon(true);
  }

  public Credential credential() {
    return credential;
  }

  public Condition condition() {
    return health.condition();
  }

  public Optional<Instant> expiry() {
    return keys.transport().expiry();
  }

  /** Why a changed key file is not in use. */
  public @Nullable String keyFileProblem() {
    return keys.problem();
  }

  public int inFlight() {
    return inFlight.get();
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

  Health health() {
    return health;
  }

  /** Takes jobs of one lane. The thread starts with the first, so unused credentials cost none. */
  synchronized void offer(List<Job> jobs) {
    queue(jobs.get(0).delivery.message().lane()).add(jobs, System.nanoTime());
    if (thread.getState() == Thread.State.NEW) {
      thread.start();
    }
    wake();
  }

  /** How many deliveries to fetch from a lane's backlog for the given time ahead. */
  int wanted(Lane lane, Duration ahead) {
    Breaker breaker = health.breaker();
    if (!breaker.closed()) {
      return breaker.wantsProbe(clock.instant()) ? 1 : 0;
    }
    double allowed = Math.ceil(2 * throttle.rate() * (double) ahead.toMillis() / 1000);
    return (int) Math.min(queue(lane).wanted(System.nanoTime()), allowed);
  }

  void reloadKeys() {
    if (keys.reload()) {
      health.reset();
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
      flights.sweep(nanos, ledger::insure);
      boolean sent = send(Lane.EXPRESS, now) || send(Lane.BULK, now);
      shelve(express, now);
      shelve(bulk, now);
      if (!sent) {
        rest(landed);
      }
    }
  }

  private void rest(boolean justLanded) {
    boolean gathering = justLanded && inFlight.get() >= BUSY;
    awake = gathering;
    long time = inFlight.get() + queued() == 0 ? IDLE : SWEEP_EVERY;
    if (gathering) {
      time = GATHER;
    } else if (queued() > 0 && throttle.nanosUntilNext() > 0) {
      time = Math.min(time, Math.max(MILLISECOND, throttle.nanosUntilNext()));
    }
    if (gathering || !(flights.anyLanded() || ledger.canAdvance())) {
      LockSupport.parkNanos(time);
    }
  }

  private boolean collect(Instant now) {
    for (int count = 0; count < MOST_LANDINGS_PER_TURN; count++) {
      Flights.Landing landing = flights.nextLanding();
      if (landing == null) {
        return count > 0;
      }
      landings++;
      requests.record(landing.nanos(), TimeUnit.NANOSECONDS);
      land(landing.job(), landing.answer(), landing.failure(), now);
    }
    return true;
  }

  private void land(Job job, @Nullable Answer answer, @Nullable Throwable failure, Instant now) {
    boolean timedOut = failure instanceof CancellationException;
    if (answer == null && !timedOut && deservesResend(job)) {
      job.resent = true;
      inFlight.decrementAndGet();
      queue(job.delivery.message().lane()).add(List.of(job), System.nanoTime());
      return;
    }
    var unused = job.ended.thenRun(this::release);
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
        && health.breaker().closed()
        && !job.delivery.message().nowOrNever();
  }

  private boolean send(Lane lane, Instant now) {
    LaneQueue queue = queue(lane);
    Transport transport = keys.transport();
    Breaker breaker = health.breaker();
    if (queue.size() == 0 || !transport.hasRoom(lane)) {
      return false;
    }
    int places = credential.limits().inFlightAfter(landings, lane) - inFlight.get();
    int permits = throttle.available(System.nanoTime());
    if (permits > 0 && transport.fillsRequests()) {
      permits = Math.max(permits, (int) Math.min(transport.mostPerRequest(), throttle.rate()));
    }
    int room = Math.min(places, permits);
    boolean probing = !breaker.closed();
    if (room <= 0 || (probing && !breaker.wantsProbe(now))) {
      return false;
    }
    List<Job> jobs = queue.take(probing ? 1 : Math.min(room, transport.mostPerRequest()));
    jobs.removeIf(job -> endIfExpired(job, now));
    if (!jobs.isEmpty()) {
      if (probing) {
        breaker.probe();
      }
      jobs.forEach(job -> job.round = breaker.round());
      throttle.spend(jobs.size());
      inFlight.addAndGet(jobs.size());
      flights.launch(transport, jobs, now);
    }
    return true;
  }

  private static boolean endIfExpired(Job job, Instant now) {
    boolean expired = job.delivery.message().expiredAt(now);
    if (expired) {
      job.end(Reactions.expired(job.delivery, null, now));
    }
    return expired;
  }

  /** Moves to disk what cannot be sent soon. */
  private void shelve(LaneQueue queue, Instant now) {
    Condition condition = health.breaker().condition();
    if (condition.state() == State.OK || health.breaker().wantsProbe(now)) {
      for (Job job : queue.takeOverdue(throttle.rate(), System.nanoTime())) {
        ledger.shelve(job, Wait.BACKLOG, null, now);
      }
    } else {
      Wait why =
          condition.state() == State.PAUSED ? Wait.CREDENTIAL_PAUSED : Wait.PROVIDER_UNAVAILABLE;
      queue.takeAll().forEach(job -> ledger.shelve(job, why, condition.detail(), now));
    }
  }

  private LaneQueue queue(Lane lane) {
    return lane == Lane.EXPRESS ? express : bulk;
  }

  private void release() {
    inFlight.decrementAndGet();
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
