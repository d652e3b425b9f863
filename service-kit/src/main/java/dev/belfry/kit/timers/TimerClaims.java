package dev.belfry.kit.timers;

import dev.belfry.kit.Outage;
import dev.belfry.kit.Service;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;

/** Claims the timers that are due and hands them to their handler. */
@Singleton
public class TimerClaims {
  private static final Logger LOG = Logger.getLogger(TimerClaims.class);
  private static final int MOST_PER_CLAIM = 1000;
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Duration AFTER_CRASH = Duration.ofMinutes(5);

  private final Database database;
  private final Publisher publisher;
  private final MeterRegistry registry;
  private final Clock clock;
  private final Map<String, Overdue> overdue = new ConcurrentHashMap<>();

  TimerClaims(Database database, Publisher publisher, MeterRegistry registry, Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.registry = registry;
    this.clock = clock;
  }

  /** Fires one batch, and returns whether more may be due. */
  public boolean fireDue(Service service, String kind, TimerHandler handler) {
    // After a crash the batch shrinks until the timer at fault is alone.
    for (int most = MOST_PER_CLAIM; ; most /= 2) {
      try {
        return fire(service, kind, most, handler) > 0;
      } catch (RuntimeException e) {
        if (Outage.explains(e)) {
          throw e;
        }
        if (most == 1) {
          postpone(service, kind, e);
          return true;
        }
      }
    }
  }

  private int fire(Service service, String kind, int most, TimerHandler handler) {
    String name = service.schema() + ".timers." + kind;
    Overdue lateness = overdue.computeIfAbsent(name, unused -> watch(service, kind));
    // Most looks find nothing, and this one costs a fraction of a claim.
    if (!database.call(sql -> new Timers(service).anyDue(sql, kind, clock.instant()))) {
      lateness.claimed(List.of());
      return 0;
    }
    return database.callInTransaction(
        sql -> {
          Instant now = clock.instant();
          List<Timer> claimed = new Timers(service).claim(sql, kind, now, most);
          lateness.claimed(claimed);
          if (claimed.isEmpty()) {
            return 0;
          }
          Withdrawn withdrawn =
              new Withdrawals(service).among(sql, claimed.stream().map(Timer::subject).toList());
          Outbox outbox = publisher.outbox(name);
          List<Timer> due = new ArrayList<>();
          for (Timer timer : claimed) {
            boolean stands =
                timer.cancellable()
                    ? withdrawn.admit(timer.subject(), now, outbox)
                    : !withdrawn.erased(timer.subject());
            if (stands) {
              due.add(timer);
            }
          }
          if (!due.isEmpty()) {
            handler.handle(sql, due, outbox);
          }
          outbox.await(PATIENCE);
          return claimed.size();
        });
  }

  /** The counter starts at zero, or Prometheus would not see the first crash as a rise. */
  private Overdue watch(Service service, String kind) {
    crashes(service, kind).increment(0);
    return new Overdue(service, kind, registry, clock);
  }

  private Counter crashes(Service service, String kind) {
    return registry.counter("belfry.timer.crashes", "timers", service.schema() + "." + kind);
  }

  /** Keeps a timer that crashes its handler, but out of the others' way. */
  private void postpone(Service service, String kind, RuntimeException crash) {
    LOG.errorf(
        crash, "A %s timer of %s crashes its handler and is put off", kind, service.module());
    crashes(service, kind).increment();
    Timers timers = new Timers(service);
    Instant now = clock.instant();
    database.runInTransaction(
        sql ->
            timers.set(
                sql,
                timers.claim(sql, kind, now, 1).stream()
                    .map(timer -> timer.at(now.plus(AFTER_CRASH)))
                    .toList()));
  }
}
