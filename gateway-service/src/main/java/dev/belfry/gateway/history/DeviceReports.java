package dev.belfry.gateway.history;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import dev.belfry.gateway.intake.AcceptedRequest;
import dev.belfry.gateway.intake.NotificationKey;
import dev.belfry.gateway.intake.Requests;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes a device's word that it received or opened a notification. */
@Singleton
class DeviceReports {
  private static final Set<String> FIELDS = Set.of("type", "user", "deviceId");
  private static final Set<String> VOUCHED_BY_HISTORY = Set.of("devices", "topic");
  private static final int LARGEST_SMALL_TOPIC = 100;
  private static final int LONGEST_DEVICE_ID = 100;

  private static final Duration HISTORY_LAG = Duration.ofSeconds(5);
  private static final Duration LOOK_AGAIN = Duration.ofMillis(250);

  /** A notification that was due longer ago than this has its rows. */
  private static final Duration RECENT = Duration.ofMinutes(10);

  enum Type implements WireName {
    RECEIVED,
    OPENED
  }

  record Report(Type type, @Nullable String user, @Nullable String deviceId) {
    static Report read(JsonNode body) {
      Fields fields = Fields.of(body, "", FIELDS);
      return new Report(
          fields.required("type", Values.oneOf(Type.class)),
          fields.optional("user", Values::name),
          fields.optional(
              "deviceId", (path, value) -> Values.name(path, value, LONGEST_DEVICE_ID)));
    }
  }

  private final Database database;
  private final Publisher publisher;
  private final Clock clock;
  private final Vertx vertx;

  DeviceReports(Database database, Publisher publisher, Clock clock, Vertx vertx) {
    this.vertx = vertx;
    this.database = database;
    this.publisher = publisher;
    this.clock = clock;
  }

  /** A backend's report. Without a user it is the only recipient's, or else the whole request's. */
  void take(NotificationKey key, @Nullable String user, Report report) {
    publish(
        key,
        user,
        report,
        database.call(sql -> user != null ? rowOf(sql, key, user) : onlyRow(sql, key)));
  }

  /**
   * A user's own report. A request for tokens or a topic cannot say whom it concerns, so only the
   * history can vouch for the user, and a phone that is quicker than the history waits for it.
   */
  Future<Void> takeOwn(NotificationKey key, String user, Report report) {
    return takeOwn(key, user, report, clock.instant().plus(HISTORY_LAG));
  }

  private Future<Void> takeOwn(NotificationKey key, String user, Report report, Instant deadline) {
    Standing standing = database.call(sql -> standing(sql, key, user));
    boolean last = !standing.mayChange() || clock.instant().isAfter(deadline);
    if (standing.concerned() || (last && standing.unknown())) {
      publish(key, user, report, standing.row());
      return Future.succeededFuture();
    }
    if (last) {
      throw History.unknown();
    }
    return vertx
        .timer(LOOK_AGAIN.toMillis(), TimeUnit.MILLISECONDS)
        .compose(due -> vertx.executeBlocking(() -> takeOwn(key, user, report, deadline), false))
        .compose(taken -> taken);
  }

  /** {@code unknown} says that the history is too far behind to tell a topic's members. */
  private record Standing(
      Optional<HistoryRow> row, boolean concerned, boolean mayChange, boolean unknown) {}

  private Standing standing(Sql sql, NotificationKey key, String user) {
    Optional<HistoryRow> row = HistoryRows.find(sql, key, user);
    if (row.isPresent()) {
      return new Standing(row, true, false, false);
    }
    AcceptedRequest request = Requests.find(sql, key);
    if (request == null || !VOUCHED_BY_HISTORY.contains(request.summary().audience())) {
      return new Standing(row, Requests.mayConcern(sql, key, user), false, false);
    }
    Integer listed = request.summary().listed();
    int most = requireNonNullElse(listed, LARGEST_SMALL_TOPIC + 1);
    int found = HistoryRows.recipients(sql, key, most);
    boolean behind =
        request.summary().dueAt().plus(RECENT).isAfter(clock.instant()) && found < most;
    // The user's row may be among those that were just counted.
    row = HistoryRows.find(sql, key, user);
    boolean broadcast = listed == null && found >= most;
    return new Standing(
        row, row.isPresent() || broadcast, behind, listed == null && behind && found == 0);
  }

  private void publish(
      NotificationKey key, @Nullable String user, Report report, Optional<HistoryRow> row) {
    Provider provider =
        row.stream()
            .flatMap(found -> found.timeline().events().stream())
            .filter(event -> event.deviceId() != null && event.deviceId().equals(report.deviceId()))
            .findFirst()
            .map(Event::provider)
            .orElse(null);
    Outcome outcome =
        new Outcome(
            key.app(),
            key.id(),
            user != null ? user : row.map(HistoryRow::user).orElse(null),
            report.deviceId(),
            provider,
            report.type() == Type.OPENED ? Status.OPENED : Status.RECEIVED,
            null,
            null,
            clock.instant(),
            null);
    publisher.publish(outbox -> outbox.sendFollowed(outcome));
  }

  /** A phone can be quicker than the history, so the request may have to vouch for its user. */
  private static Optional<HistoryRow> rowOf(Sql sql, NotificationKey key, String user) {
    Optional<HistoryRow> row = HistoryRows.find(sql, key, user);
    if (row.isEmpty() && !Requests.mayConcern(sql, key, user)) {
      throw History.unknown();
    }
    return row;
  }

  private static Optional<HistoryRow> onlyRow(Sql sql, NotificationKey key) {
    AcceptedRequest request = Requests.find(sql, key);
    if (request == null) {
      throw History.unknown();
    }
    return Objects.equals(request.summary().listed(), 1)
        ? HistoryRows.from(sql, key, RowKey.WHOLE, 2).rows().stream()
            .filter(row -> row.user() != null)
            .findFirst()
        : Optional.empty();
  }
}
