package dev.belfry.dispatch.engine;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import io.netty.util.concurrent.DefaultThreadFactory;
import jakarta.enterprise.context.Dependent;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/**
 * Records, in batches and in order, the effects that need the database. Each credential has its
 * own, with a thread while it has work, so that neither its sender nor another credential waits for
 * it.
 */
@Dependent
final class EffectWriter {
  private static final Logger LOG = Logger.getLogger(EffectWriter.class);
  private static final int MOST_PER_BATCH = 1000;
  private static final Duration AFTER_OUTAGE = Duration.ofSeconds(1);
  private static final Duration KAFKA_PATIENCE = Duration.ofSeconds(70);
  private static final Timers TIMERS = new Timers(Service.DISPATCH);

  /** A job's end, or else only its recovery timer. */
  private record Entry(Job job, Effects effects, boolean ends) {
    boolean accepted() {
      Outcome outcome = effects.outcome();
      return outcome != null && outcome.status() == Status.ACCEPTED;
    }
  }

  private final Executor threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("belfry-dispatch-effects", true));
  private final Database database;
  private final Publisher publisher;
  private final SentMemory sent;
  private final Clock clock;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private boolean working;

  EffectWriter(Database database, Publisher publisher, SentMemory sent, Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.sent = sent;
    this.clock = clock;
  }

  void record(Job job, Effects effects) {
    add(new Entry(job, effects, true));
  }

  void setRecoveryTimer(Job job, Timer recoveryTimer) {
    job.recoveryTimer = recoveryTimer;
    add(new Entry(job, new Effects(null, recoveryTimer, null, null), false));
  }

  private synchronized void add(Entry entry) {
    entries.add(entry);
    if (!working) {
      working = true;
      threads.execute(this::work);
    }
  }

  private synchronized List<Entry> next() {
    List<Entry> batch = new ArrayList<>();
    while (!entries.isEmpty() && batch.size() < MOST_PER_BATCH) {
      batch.add(entries.remove());
    }
    working = !batch.isEmpty();
    return batch;
  }

  private void work() {
    for (List<Entry> batch = next(); !batch.isEmpty(); batch = next()) {
      try {
        List<Entry> stored = storeThroughOutages(batch);
        sent.remember(stored.stream().filter(Entry::accepted).map(Entry::job).toList()).join();
        publish(stored);
      } catch (RuntimeException e) {
        LOG.warnf("%d deliveries will be handled again: %s", batch.size(), Causes.describe(e));
        batch.forEach(entry -> entry.job().fail(e));
      }
    }
  }

  /** Failing the batch instead would ask the provider again about all that it has answered. */
  private List<Entry> storeThroughOutages(List<Entry> batch) {
    while (true) {
      try {
        return database.callInTransaction(sql -> store(sql, batch));
      } catch (RuntimeException e) {
        if (!Outage.explains(e)) {
          throw e;
        }
        LockSupport.parkNanos(AFTER_OUTAGE.toNanos());
      }
    }
  }

  private List<Entry> store(Sql sql, List<Entry> batch) {
    Withdrawn withdrawn =
        new Withdrawals(Service.DISPATCH)
            .fenced(sql, batch.stream().map(entry -> entry.job().delivery).toList());
    Instant now = clock.instant();
    List<Entry> standing = new ArrayList<>();
    List<Timer> timers = new ArrayList<>();
    for (Entry entry : batch) {
      Effects effects = entry.effects().unless(withdrawn, entry.job().delivery, now);
      standing.add(new Entry(entry.job(), effects, entry.ends()));
      if (effects.timer() != null) {
        timers.add(effects.timer());
      }
    }
    TIMERS.set(sql, timers);
    return standing;
  }

  private void publish(List<Entry> stored) {
    Outbox outbox = publisher.outbox();
    Map<UUID, Job> withTimers = new HashMap<>();
    for (Entry entry : stored) {
      Job job = entry.job();
      if (!entry.ends()) {
        job.safe.complete(null);
      } else if (job.recoveryTimer == null) {
        job.end(entry.effects());
      } else {
        entry.effects().publish(job.delivery, outbox);
        withTimers.put(job.recoveryTimer.id(), job);
      }
    }
    if (!withTimers.isEmpty()) {
      outbox.await(KAFKA_PATIENCE);
      database.run(sql -> TIMERS.take(sql, withTimers.keySet()));
      withTimers.values().forEach(Job::end);
    }
  }
}
