package dev.belfry.dispatch.engine;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.dispatch.retries.Effects;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/**
 * Records, in batches and in order, the effects that need the database. It has a thread of its own
 * while it has work, so that neither its line nor another credential waits for it.
 */
final class EffectWriter {
  private static final Logger LOG = Logger.getLogger(EffectWriter.class);
  private static final int MOST_PER_BATCH = 1000;
  private static final Duration AFTER_OUTAGE = Duration.ofSeconds(1);
  private static final Duration KAFKA_PATIENCE = Duration.ofSeconds(70);
  private static final Timers TIMERS = new Timers(Service.DISPATCH);

  /** A job's end, or else only its insurance. */
  private record Entry(Job job, Effects effects, boolean ends) {
    boolean accepted() {
      Outcome outcome = effects.outcome();
      return outcome != null && outcome.status() == Status.ACCEPTED;
    }
  }

  private final Workshop shop;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private boolean working;

  EffectWriter(Workshop shop) {
    this.shop = shop;
  }

  void record(Job job, Effects effects) {
    add(new Entry(job, effects, true));
  }

  void insure(Job job, Timer insurance) {
    job.insurance = insurance;
    add(new Entry(job, new Effects(null, insurance, null, null), false));
  }

  private synchronized void add(Entry entry) {
    entries.add(entry);
    if (!working) {
      working = true;
      shop.threads().execute(this::work);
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
        shop.sent()
            .remember(stored.stream().filter(Entry::accepted).map(Entry::job).toList())
            .join();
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
        return shop.database().callInTransaction(sql -> store(sql, batch));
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
    Instant now = shop.clock().instant();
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
    Outbox outbox = shop.publisher().outbox();
    Map<UUID, Job> insured = new HashMap<>();
    for (Entry entry : stored) {
      Job job = entry.job();
      if (!entry.ends()) {
        job.safe.complete(null);
      } else if (job.insurance == null) {
        job.end(entry.effects());
      } else {
        entry.effects().publish(job.delivery, outbox);
        insured.put(job.insurance.id(), job);
      }
    }
    if (!insured.isEmpty()) {
      outbox.await(KAFKA_PATIENCE);
      shop.database().run(sql -> TIMERS.take(sql, insured.keySet()));
      insured.values().forEach(Job::end);
    }
  }
}
