package dev.belfry.gateway.history;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Outcome;
import dev.belfry.gateway.intake.AcceptedRequest;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.gateway.intake.RequestSummary;
import dev.belfry.gateway.intake.Requests;
import dev.belfry.kit.http.Page;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.sql.Database;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers what became of a notification, and what a user or an app was sent. */
@Singleton
class History {
  private static final Instant FAR_FUTURE = Instant.parse("9999-12-31T00:00:00Z");

  /** One notification with a page of its outcomes. */
  record Detail(
      String id,
      @Nullable RequestSummary request,
      StatusCounts counts,
      List<Outcome> events,
      @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next) {}

  /**
   * A notification in a list. Only a user's list has the events.
   *
   * @param next if the events alone fill a page, the cursor at which its own route goes on
   */
  record Item(
      String id,
      @Nullable RequestSummary request,
      StatusCounts counts,
      @Nullable List<Outcome> events,
      @Nullable String next) {}

  /** The last outcome that a page held. */
  record EventPosition(String recipient, int index) {}

  private record Placed(EventPosition position, Outcome outcome) {}

  private final Database database;
  private final Clock clock;

  History(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  static Problem unknown() {
    return Problem.about("id", 404, "The history has no such notification");
  }

  Detail of(NotificationKey key, @Nullable String cursor, int limit) {
    EventPosition after = position(cursor);
    return database.call(
        sql -> {
          AcceptedRequest request = Requests.find(sql, key);
          // The counts are read first, so that they never promise more than the events show.
          StatusCounts counts =
              requireNonNull(HistoryRows.counts(sql, key.app(), List.of(key.id())).get(key.id()));
          HistoryRows.Run rows = HistoryRows.from(sql, key, after.recipient(), limit + 2);
          if (request == null && rows.rows().isEmpty() && counts.isEmpty()) {
            throw unknown();
          }
          return detail(key, request, counts, page(rows, after, limit));
        });
  }

  /** One user's part in a notification. It says nothing of the other recipients. */
  Detail of(NotificationKey key, String user, @Nullable String cursor, int limit) {
    EventPosition after = position(cursor);
    HistoryRow row =
        database.call(sql -> HistoryRows.find(sql, key, user)).orElseThrow(History::unknown);
    return detail(key, null, row.counts(), page(row, after, limit));
  }

  Page<Item> ofUser(
      String app, String user, boolean withRequests, @Nullable String cursor, int limit) {
    HistoryRows.UserPosition before =
        Page.position(cursor, HistoryRows.UserPosition.class)
            .orElse(new HistoryRows.UserPosition(FAR_FUTURE, ""));
    checkTime(before.at());
    return database.call(
        sql -> {
          HistoryRows.Run run = HistoryRows.ofUser(sql, app, user, before, limit + 1);
          Page<HistoryRow> page =
              Page.of(
                  run.rows(),
                  limit,
                  row -> new HistoryRows.UserPosition(row.firstAt(), row.notificationId()),
                  run.more());
          Map<NotificationKey, AcceptedRequest> requests =
              withRequests
                  ? Requests.find(
                      sql, page.items().stream().map(row -> row.key().notification()).toList())
                  : Map.of();
          return page.map(
              row -> {
                Page<Outcome> events = page(row, position(null), Integer.MAX_VALUE);
                return new Item(
                    row.notificationId(),
                    summary(requests.get(row.key().notification())),
                    row.counts(),
                    events.items(),
                    events.next());
              });
        });
  }

  Page<Item> ofApp(String app, boolean scheduled, @Nullable String cursor, int limit) {
    Requests.Position from =
        Page.position(cursor, Requests.Position.class)
            .orElse(new Requests.Position(clock.instant().plusMillis(1), ""));
    checkTime(from.dueAt());
    return database.call(
        sql -> {
          List<AcceptedRequest> found =
              scheduled
                  ? Requests.after(sql, app, from, limit + 1)
                  : Requests.before(sql, app, from, limit + 1);
          Map<String, StatusCounts> counts =
              HistoryRows.counts(
                  sql,
                  app,
                  found.stream().limit(limit).map(request -> request.key().id()).toList());
          Page<AcceptedRequest> page =
              Page.of(
                  found,
                  counts.size(),
                  request -> new Requests.Position(request.summary().dueAt(), request.key().id()));
          return page.map(
              request ->
                  new Item(
                      request.key().id(),
                      request.summary(),
                      requireNonNull(counts.get(request.key().id())),
                      null,
                      null));
        });
  }

  private static EventPosition position(@Nullable String cursor) {
    return Page.position(cursor, EventPosition.class).orElse(new EventPosition(RowKey.WHOLE, -1));
  }

  private static void checkTime(Instant time) {
    if (time.isBefore(Instant.EPOCH) || time.isAfter(FAR_FUTURE)) {
      throw new InvalidInput("cursor", "must be the value of next from an earlier page");
    }
  }

  private static Page<Outcome> page(HistoryRow row, EventPosition after, int limit) {
    return page(new HistoryRows.Run(List.of(row), false), after, limit);
  }

  private static Page<Outcome> page(HistoryRows.Run run, EventPosition after, int limit) {
    List<Placed> placed = new ArrayList<>();
    for (HistoryRow row : run.rows()) {
      String recipient = row.key().recipient();
      List<Outcome> outcomes = row.outcomes();
      for (int at = 0; at < outcomes.size() && placed.size() <= limit; at++) {
        if (at > after.index() || !recipient.equals(after.recipient())) {
          placed.add(new Placed(new EventPosition(recipient, at), outcomes.get(at)));
        }
      }
    }
    return Page.of(placed, limit, Placed::position, run.more()).map(Placed::outcome);
  }

  private static Detail detail(
      NotificationKey key,
      @Nullable AcceptedRequest request,
      StatusCounts counts,
      Page<Outcome> events) {
    return new Detail(key.id(), summary(request), counts, events.items(), events.next());
  }

  private static @Nullable RequestSummary summary(@Nullable AcceptedRequest request) {
    return request == null ? null : request.summary();
  }
}
