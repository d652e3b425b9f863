package dev.belfry.gateway.intake;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Request;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Keeps requests until their {@code sendAt}. */
record Schedule(Database database) {
  private static final Timers TIMERS = new Timers(Service.GATEWAY);
  private static final int MOST_SPLIT_USERS = 100;
  private static final int MOST_BYTES_PER_WRITE = 2 << 20;

  void add(List<Request> requests, Instant now, Outbox outbox) {
    List<Timer> timers = new ArrayList<>();
    long bytes = 0;
    for (Request request : requests) {
      for (Timer timer : timers(request)) {
        timers.add(timer);
        bytes += timer.payload().length();
      }
      if (bytes > MOST_BYTES_PER_WRITE) {
        store(timers, now, outbox);
        timers.clear();
        bytes = 0;
      }
    }
    if (!timers.isEmpty()) {
      store(timers, now, outbox);
    }
  }

  /** A short list waits user by user, so that each one's history shows it and erasure finds it. */
  private static List<Timer> timers(Request request) {
    Timer whole = timer(request);
    if (request.to() instanceof Audience.Users listed
        && listed.users().size() > 1
        && listed.users().size() <= MOST_SPLIT_USERS
        && (long) listed.users().size() * whole.payload().length() <= MOST_BYTES_PER_WRITE) {
      return listed.users().stream()
          .map(user -> timer(new Request(request.message(), Audience.of(user), null)))
          .toList();
    }
    return List.of(whole);
  }

  private static Timer timer(Request request) {
    UUID id =
        Ids.of(
            "schedule",
            request.app(),
            request.notificationId(),
            requireNonNullElse(request.user(), ""));
    return Timer.release(id, request.message().dueAt(), request);
  }

  private void store(List<Timer> timers, Instant now, Outbox outbox) {
    List<Timer> stored =
        database.callInTransaction(
            sql -> {
              Withdrawn withdrawn =
                  new Withdrawals(Service.GATEWAY)
                      .fenced(sql, timers.stream().map(Timer::subject).toList());
              List<Timer> standing =
                  timers.stream()
                      .filter(timer -> withdrawn.admit(timer.subject(), now, outbox))
                      .toList();
              TIMERS.set(sql, standing);
              return standing;
            });
    for (Timer timer : stored) {
      Subject subject = timer.subject();
      outbox.send(
          Outcome.of(subject, Status.SCHEDULED, subject.began()).waitingUntil(timer.dueAt()));
    }
  }
}
