package dev.belfry.preference.routing;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Request;
import dev.belfry.preference.holds.Waits;
import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Watches routes in the mode {@code first}. Each step has one row and one timer, and only that
 * timer escalates: the failure of every delivery just makes it due early. So a failure and a
 * timeout together still escalate once.
 */
@Singleton
public class RouteStage {
  private static final String ESCALATE = "escalation";
  private static final Timers TIMERS = new Timers(Service.PREFERENCE);

  /** An escalation can be held through quiet hours, and must then still learn that it was seen. */
  private static final Duration KEPT_AFTER_DUE = Duration.ofDays(8);

  private final Database database;
  private final Duration idsRemembered;
  private final Clock clock;
  private final Stages stages;

  /** A timer's payload. */
  private record Step(Request escalation, int step, boolean impatient) {}

  private record State(int step, boolean allFailed, boolean seen) {}

  public RouteStage(Database database, Settings settings, Clock clock, Stages stages) {
    this.idsRemembered = settings.history().retention();
    this.database = database;
    this.clock = clock;
    this.stages = stages;
  }

  @Incoming("preference-routes")
  CompletionStage<Void> progress(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    wiring.stage(Service.PREFERENCE, Stage.of("routes", Outcome.class, this::advance));
    wiring.timers(Service.PREFERENCE, ESCALATE, this::escalate);
    wiring.retention(Service.PREFERENCE, "routes", "due_at", KEPT_AFTER_DUE);
    wiring.onErase(
        Service.PREFERENCE,
        (sql, erase) ->
            sql.update(
                "DELETE FROM preference.routes WHERE app = ? AND user_id = ? AND began <= ?",
                erase.app(),
                erase.user(),
                erase.at()));
  }

  public static UUID id(Subject subject) {
    return Ids.of("route", subject.app(), subject.notificationId(), requireNonNull(subject.user()));
  }

  /**
   * Starts to watch, before the deliveries go. A step that was watched before is left as it is,
   * unless so long ago that its id now names another notification.
   */
  public void watch(Sql sql, List<RouteStep> watches) {
    if (watches.isEmpty()) {
      return;
    }
    Map<UUID, RouteStep> furthest = new HashMap<>();
    for (RouteStep watch : watches) {
      furthest.merge(
          id(watch.escalation()), watch, (one, other) -> other.step() > one.step() ? other : one);
    }
    Collection<RouteStep> rows = furthest.values();
    List<UUID> started =
        sql.query(
            """
            INSERT INTO preference.routes AS known (id, app, user_id, began, step, unfailed, due_at)
            SELECT id, app, user_id, began, step, string_to_array(devices, ' '), due_at
            FROM unnest(?, ?, ?, ?, ?, ?, ?) AS watch (id, app, user_id, began, step, devices, due_at)
            ORDER BY id
            ON CONFLICT (id) DO UPDATE
            SET began = excluded.began, step = excluded.step, unfailed = excluded.unfailed,
                due_at = excluded.due_at, seen = known.seen AND known.step < excluded.step
            WHERE known.step < excluded.step OR known.began + make_interval(secs => ?) < excluded.began
            RETURNING id
            """,
            row -> row.getObject(1, UUID.class),
            Column.uuids(furthest.keySet(), id -> id),
            Column.texts(rows, watch -> watch.escalation().app()),
            Column.texts(rows, watch -> watch.escalation().user()),
            Column.instants(rows, watch -> watch.escalation().began()),
            Column.ints(rows, RouteStep::step),
            Column.texts(rows, watch -> String.join(" ", watch.devices())),
            Column.instants(rows, RouteStep::dueAt),
            idsRemembered.toSeconds());
    TIMERS.set(
        sql, started.stream().map(id -> timer(id, requireNonNull(furthest.get(id)))).toList());
  }

  /** The routes among these whose notification a device has reported. */
  public static Set<UUID> seen(Sql sql, List<UUID> ids) {
    Map<UUID, State> states = states(sql, ids);
    states.values().removeIf(state -> !state.seen());
    return states.keySet();
  }

  private static Timer timer(UUID route, RouteStep watch) {
    return Timer.of(
        ESCALATE,
        timerId(route, watch.step()),
        watch.dueAt(),
        watch.escalation(),
        false,
        new Step(watch.escalation(), watch.step(), watch.impatient()));
  }

  private static UUID timerId(UUID route, int step) {
    return Ids.of(route.toString(), Integer.toString(step));
  }

  /** An acceptance changes nothing: Expo can still report the delivery failed, much later. */
  private void advance(List<Outcome> outcomes, Outbox unused) {
    List<Outcome> news =
        outcomes.stream()
            .filter(outcome -> outcome.user() != null && (reported(outcome) || fellShort(outcome)))
            .toList();
    if (news.isEmpty()) {
      return;
    }
    database.runInTransaction(
        sql -> {
          List<UUID> settled =
              sql.query(
                  """
                  WITH changed AS (
                    UPDATE preference.routes AS route
                    SET seen = route.seen OR news.seen,
                        unfailed = ARRAY(SELECT unnest(route.unfailed) EXCEPT SELECT unnest(news.failed))
                    FROM (SELECT id, bool_or(seen) AS seen, array_agg(failed) AS failed
                          FROM unnest(?, ?, ?) AS outcome (id, seen, failed) GROUP BY id) AS news
                    WHERE route.id = news.id
                    RETURNING route.id, route.step, route.seen, route.unfailed)
                  SELECT id, step FROM changed WHERE seen OR unfailed = '{}'
                  """,
                  row -> timerId(row.getObject("id", UUID.class), row.getInt("step")),
                  Column.uuids(news, RouteStage::id),
                  Column.flags(news, RouteStage::reported),
                  Column.texts(news, outcome -> fellShort(outcome) ? outcome.deviceId() : null));
          if (!settled.isEmpty()) {
            sql.update(
                "UPDATE preference.timers SET due_at = least(due_at, ?) WHERE id = ANY(?)",
                clock.instant(),
                Column.uuids(settled, id -> id));
          }
        });
  }

  /** One that was replaced is as good as seen: the next channel must not bring its text back. */
  private static boolean reported(Outcome outcome) {
    return CountedNotification.Result.COLLAPSED.wire().equals(outcome.reason())
        || outcome.status() == Status.RECEIVED
        || outcome.status() == Status.OPENED;
  }

  private static boolean fellShort(Outcome outcome) {
    return outcome.status() == Status.FAILED
        || outcome.status() == Status.EXPIRED
        || outcome.status() == Status.SUPPRESSED;
  }

  private void escalate(Sql sql, List<Timer> due, Outbox outbox) {
    List<Subject> subjects = due.stream().map(Timer::subject).toList();
    Map<UUID, State> states = states(sql, subjects.stream().map(RouteStage::id).toList());
    // Nothing waits in the history for an escalation, so a cancelled one needs no outcome.
    Withdrawn withdrawn = new Withdrawals(Service.PREFERENCE).among(sql, subjects);
    for (Timer timer : due) {
      State state = states.get(id(timer.subject()));
      if (state == null || state.seen() || withdrawn.cancelled(timer.subject())) {
        continue;
      }
      Step step = timer.read(Step.class);
      if (step.step() == state.step() && (state.allFailed() || step.impatient())) {
        Request next = step.escalation();
        outbox.send(
            new Request(Waits.until(next.message(), clock.instant()), next.to(), next.resume()));
      }
    }
  }

  private static Map<UUID, State> states(Sql sql, List<UUID> ids) {
    Map<UUID, State> states = new HashMap<>();
    if (!ids.isEmpty()) {
      sql.query(
              "SELECT id, step, unfailed = '{}', seen FROM preference.routes WHERE id = ANY(?)",
              row ->
                  Map.entry(
                      row.getObject(1, UUID.class),
                      new State(row.getInt(2), row.getBoolean(3), row.getBoolean(4))),
              Column.uuids(ids, id -> id))
          .forEach(row -> states.put(row.getKey(), row.getValue()));
    }
    return states;
  }
}
