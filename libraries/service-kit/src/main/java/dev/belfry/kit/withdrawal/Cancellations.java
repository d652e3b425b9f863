package dev.belfry.kit.withdrawal;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.TimerHandler;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Command;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.codec.Concerned;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * Ends the timers of cancelled notifications. A broadcast may have millions, so what one page
 * leaves goes on under a timer of its own.
 */
public record Cancellations(Service service, Clock clock) implements TimerHandler {
  public static final String TIMER = "cancellation";

  /** Small, because a batch of commands may take a page for each. */
  static final int FIRST_PAGE = 200;

  private static final int PAGE = 5000;

  /** A page that found only timers in another's hands is not followed at once. */
  private static final Duration WHEN_LOCKED = Duration.ofMillis(500);

  @Override
  public void handle(Sql sql, List<Timer> due, Outbox outbox) {
    due.forEach(timer -> page(sql, timer.read(Command.Cancel.class), PAGE, outbox));
  }

  @Override
  public int mostAtOnce() {
    return 1;
  }

  void page(Sql sql, Command.Cancel cancel, int most, Outbox outbox) {
    Timers timers = new Timers(service);
    Instant now = clock.instant();
    List<Subject> ended = timers.takeCancelled(sql, cancel, most);
    ended.forEach(subject -> outbox.send(Outcome.of(subject, Status.CANCELLED, now)));
    if (ended.size() == most || timers.anyCancelled(sql, cancel)) {
      UUID id = Ids.of(TIMER, cancel.app(), cancel.notificationId(), cancel.at().toString());
      Subject subject =
          new Concerned(
              cancel.app(), cancel.notificationId(), null, null, null, cancel.at(), false, false);
      Instant next = ended.isEmpty() ? now.plus(WHEN_LOCKED) : now;
      timers.set(sql, List.of(Timer.of(TIMER, id, next, subject, false, cancel)));
    }
  }
}
