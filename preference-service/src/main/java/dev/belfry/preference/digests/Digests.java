package dev.belfry.preference.digests;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Audience;
import dev.belfry.contract.Json;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.tallies.Tallies;
import dev.belfry.preference.tallies.TallyOwner;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.CategorySettings;
import dev.belfry.settings.DigestSettings;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Keeps the events of open windows, and sends each window's digest when it closes. */
@Singleton
public class Digests {
  private static final String CLOSE = "digest";
  private static final Timers TIMERS = new Timers(Service.PREFERENCE);

  /** A message can be nearly a megabyte, so only this many are read at once. */
  private static final int CLOSED_AT_ONCE = 25;

  /** Closing deletes a window's events. This is for any that an erasure left without a timer. */
  private static final Duration KEPT_AFTER_CLOSING = Duration.ofDays(30);

  private final Settings settings;
  private final Clock clock;

  private record Closed(UUID window, String user, int gathered, Message latest) {}

  private record WindowSubject(String app, String notificationId, String user, Instant began)
      implements Subject {}

  Digests(Settings settings, Clock clock) {
    this.settings = settings;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.timers(Service.PREFERENCE, CLOSE, this::close);
    wiring.retention(Service.PREFERENCE, "digest_events", "closes_at", KEPT_AFTER_CLOSING);
    wiring.onErase(
        Service.PREFERENCE,
        (sql, erase) ->
            sql.update(
                "DELETE FROM preference.digest_events WHERE app = ? AND user_id = ? AND began <= ?",
                erase.app(),
                erase.user(),
                erase.at()));
  }

  /** Stores a batch's events, with their users' tallies locked. */
  public static void gather(Sql sql, List<Gathered> events) {
    if (events.isEmpty()) {
      return;
    }
    sql.update(
        """
        INSERT INTO preference.digest_events
          (digest, app, user_id, withdrawal_key, began, closes_at, message)
        SELECT * FROM unnest(?, ?, ?, ?, ?, ?, ?)
        """,
        Column.uuids(events, event -> event.window().id()),
        Column.texts(events, event -> event.owner().app()),
        Column.texts(events, event -> event.owner().user()),
        Column.uuids(
            events,
            event -> Withdrawals.notificationKey(event.owner().app(), event.message().id())),
        Column.instants(events, event -> event.message().acceptedAt()),
        Column.instants(events, event -> event.window().closesAt()),
        Column.texts(events, event -> new String(Json.write(event.message()), UTF_8)));
    // Set only once: closing holds the timer and waits for the tally, the reverse of this order.
    TIMERS.set(
        sql,
        events.stream().filter(event -> !event.window().gathering()).map(Digests::timer).toList());
  }

  private static Timer timer(Gathered event) {
    UUID window = event.window().id();
    Subject subject =
        new WindowSubject(
            event.owner().app(),
            Gathered.notificationId(window),
            event.owner().user(),
            event.message().acceptedAt());
    return Timer.of(CLOSE, window, event.window().closesAt(), subject, false, Map.of());
  }

  private void close(Sql sql, List<Timer> due, Outbox outbox) {
    Instant now = clock.instant();
    // From here on no event can join these windows, whatever another replica's clock says.
    Tallies tallies = Tallies.lock(sql, due.stream().map(Timer::subject).toList(), now);
    for (Timer timer : due) {
      TallyOwner owner = TallyOwner.of(timer.subject());
      tallies.put(owner, tallies.of(owner).withoutDigest(timer.id()));
    }
    tallies.save(sql);
    for (int from = 0; from < due.size(); from += CLOSED_AT_ONCE) {
      List<Timer> some = due.subList(from, Math.min(due.size(), from + CLOSED_AT_ONCE));
      takeEvents(sql, some).forEach(closed -> outbox.send(digest(closed, now)));
    }
  }

  /** Deletes the windows' events, and sums up those that have not been cancelled. */
  private static List<Closed> takeEvents(Sql sql, List<Timer> windows) {
    return sql.query(
        """
        WITH taken AS (DELETE FROM preference.digest_events WHERE digest = ANY(?) RETURNING *)
        SELECT DISTINCT ON (digest) digest, user_id, count(*) OVER (PARTITION BY digest), message
        FROM taken
        WHERE (SELECT at >= began FROM preference.withdrawals WHERE key = withdrawal_key) IS NOT TRUE
        ORDER BY digest, position DESC
        """,
        row ->
            new Closed(
                row.getObject(1, UUID.class),
                row.getString(2),
                row.getInt(3),
                Json.read(row.getString(4).getBytes(UTF_8), Message.class)),
        Column.uuids(windows, Timer::id));
  }

  private Request digest(Closed closed, Instant now) {
    Message latest = closed.latest();
    AppSettings app = settings.apps().get(latest.app());
    DigestSettings text =
        app == null ? null : CategorySettings.of(app, latest.content().category()).digest();
    return new Request(
        DigestText.write(closed.window(), latest, closed.gathered() + 1, text, now),
        Audience.of(closed.user()),
        new Resume.Digest());
  }
}
