package dev.belfry.token.recipients;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.BulkTurns;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.TimerHandler;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.token.devices.Transactions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Expands topics, segments and {@code everyone}. Each broadcast under way is a timer that holds its
 * cursor, so any replica can take its next page, a crash repeats one turn at most, a cancellation
 * ends it, and broadcasts take turns.
 */
@Singleton
class Broadcasts implements TimerHandler {
  private static final String TIMER = "broadcast";

  /** Longer than Kafka keeps a request that it could deliver again. */
  private static final Duration REMEMBERED = Duration.ofDays(30);

  private static final int LARGEST_PAGE = 4000;
  private static final int SMALLEST_PAGE = 10;
  static final int CHARACTERS_PER_PAGE = 4 << 20;

  /** So many share a turn. The others wait for theirs in the table, untouched. */
  private static final int MOST_PER_TURN = 8;

  /**
   * How far a broadcast has come.
   *
   * @param after the last user whom it has passed; empty at the start
   */
  record Progress(Request request, String after, long recipients) {}

  private final BulkTurns turns;
  private final Clock clock;

  Broadcasts(BulkTurns turns, Clock clock) {
    this.turns = turns;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.timers(Service.TOKEN, TIMER, this);
    wiring.retention(Service.TOKEN, "broadcasts", "began", REMEMBERED);
  }

  @Override
  public void handle(Sql sql, List<Timer> due, Outbox outbox) {
    turns.take(() -> expand(sql, due, outbox));
  }

  @Override
  public int mostAtOnce() {
    return MOST_PER_TURN;
  }

  static Outcome nobody(Request request, Instant now) {
    return Outcome.of(request, Status.SUPPRESSED, now)
        .because("no-device", "Nobody is in the audience");
  }

  /** Begins those that have not begun before. */
  static void begin(Sql sql, List<Request> requests, Instant now) {
    Set<UUID> fresh =
        new HashSet<>(
            sql.query(
                """
                INSERT INTO token.broadcasts SELECT id, ? FROM unnest(?) AS id ORDER BY id
                ON CONFLICT DO NOTHING RETURNING id
                """,
                row -> row.getObject(1, UUID.class),
                now,
                Column.uuids(requests, Broadcasts::id)));
    List<Timer> timers =
        requests.stream()
            .filter(request -> fresh.contains(id(request)))
            .map(request -> timer(new Progress(request, "", 0), now))
            .toList();
    new Timers(Service.TOKEN).set(sql, timers);
  }

  /** Gives a page to those that have waited longest, and sends them to the back of the queue. */
  private void expand(Sql sql, List<Timer> due, Outbox outbox) {
    Transactions.planByIndex(sql);
    List<Timer> unfinished = new ArrayList<>();
    for (Timer timer : due) {
      // Every recipient carries the message, so a large one gets short pages.
      int size =
          Math.max(
              SMALLEST_PAGE,
              Math.min(LARGEST_PAGE, CHARACTERS_PER_PAGE / timer.payload().length()) / due.size());
      Optional<Progress> next = advance(sql, timer.read(Progress.class), size, outbox);
      next.ifPresent(progress -> unfinished.add(timer(progress, clock.instant())));
    }
    new Timers(Service.TOKEN).set(sql, unfinished);
  }

  /** Sends one page. Empty when the broadcast is over. */
  private Optional<Progress> advance(Sql sql, Progress progress, int size, Outbox outbox) {
    Request request = progress.request();
    Instant now = clock.instant();
    AudiencePage page = new AudiencePage(sql, request, progress.after(), size);
    Message message = request.message();
    // With a local time, the ttl starts anew in each user's zone.
    if (message.content().sendAtLocal() == null && message.expiredAt(now) && page.exists()) {
      String detail = "The broadcast stopped after " + progress.recipients() + " recipients";
      outbox.send(Outcome.of(request, Status.EXPIRED, now).because("ttl", detail));
      return Optional.empty();
    }
    long recipients = progress.recipients() + page.send(outbox::sendAll);
    if (page.exists()) {
      return Optional.of(new Progress(request, page.lastUser(), recipients));
    }
    if (recipients == 0) {
      outbox.send(nobody(request, now));
    }
    return Optional.empty();
  }

  private static Timer timer(Progress progress, Instant now) {
    return Timer.of(TIMER, id(progress.request()), now, progress.request(), true, progress);
  }

  /** An id may be used again once the history has forgotten it, so the time is part of this. */
  private static UUID id(Request request) {
    return Ids.of(TIMER, request.app(), request.notificationId(), request.began().toString());
  }
}
