package dev.belfry.kit.timers;

import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Quarantine;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Fence;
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
import java.util.function.Function;

/** Claims the timers that are due and hands them to their handler. */
@Singleton
public class TimerClaims {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final int TRIES_ALONE = 3;

  /** Deletes and returns at most so many timers. */
  public interface Claim {
    List<Timer> take(Sql sql, int most);
  }

  private final Database database;
  private final Publisher publisher;
  private final MeterRegistry registry;
  private final Clock clock;
  private final Map<String, Overdue> overdue = new ConcurrentHashMap<>();
  private final Map<Service, DueKinds> dueKinds = new ConcurrentHashMap<>();

  TimerClaims(Database database, Publisher publisher, MeterRegistry registry, Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.registry = registry;
    this.clock = clock;
  }

  /** Fires one batch, and returns whether more may be due. */
  public boolean fireDue(Service service, String kind, TimerHandler handler) {
    Overdue lateness = overdue.computeIfAbsent(name(service, kind), unused -> watch(service, kind));
    // Most looks find nothing, and this one costs a fraction of a claim.
    if (!dueKinds
        .computeIfAbsent(service, first -> new DueKinds(service, database, clock))
        .contains(kind)) {
      lateness.claimed(List.of());
      return false;
    }
    Claim due =
        (sql, most) -> {
          List<Timer> claimed = new Timers(service).claim(sql, kind, clock.instant(), most);
          lateness.claimed(claimed);
          return claimed;
        };
    return fire(service, kind, due, handler) > 0;
  }

  /** Fires the timers that {@code claim} takes, and returns how many they were. */
  public int fire(Service service, String kind, Claim claim, TimerHandler handler) {
    // After a crash the batch shrinks until the timer at fault is alone.
    int most = handler.mostAtOnce();
    for (int triesAlone = 1; ; ) {
      List<Timer> tried = new ArrayList<>();
      int size = most;
      try {
        return fire(
            service,
            kind,
            handler,
            sql -> {
              tried.addAll(claim.take(sql, size));
              return tried;
            });
      } catch (RuntimeException | StackOverflowError e) {
        if (Outage.explains(e) || tried.isEmpty()) {
          throw e;
        }
        if (tried.size() == 1 && triesAlone++ == TRIES_ALONE) {
          return quarantine(service, tried.get(0), e);
        }
        most = Math.max(1, tried.size() / 2);
      }
    }
  }

  private int quarantine(Service service, Timer guilty, Throwable crash) {
    String name = name(service, guilty.kind());
    crashes(service, guilty.kind()).increment();
    return fire(
        service,
        guilty.kind(),
        (sql, due, outbox) ->
            due.forEach(timer -> Quarantine.timer(name, timer, crash, clock.instant(), outbox)),
        sql -> new Timers(service).takeUnchanged(sql, guilty));
  }

  private int fire(
      Service service, String kind, TimerHandler handler, Function<Sql, List<Timer>> claim) {
    return database.callInTransaction(
        sql -> {
          new Fence(service).enter(sql);
          List<Timer> claimed = claim.apply(sql);
          if (claimed.isEmpty()) {
            return 0;
          }
          Instant now = clock.instant();
          Withdrawn withdrawn =
              new Withdrawals(service).among(sql, claimed.stream().map(Timer::subject).toList());
          Outbox outbox = publisher.outbox(name(service, kind));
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

  private static String name(Service service, String kind) {
    return service.schema() + ".timers." + kind;
  }
}
