package dev.belfry.gateway.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Fields;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a device's word that it received or opened a notification. */
@Singleton
class DeviceReports {
  private static final Set<String> FIELDS = Set.of("type", "user", "deviceId");
  private static final int LONGEST_DEVICE_ID = 100;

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

  DeviceReports(Database database, Publisher publisher, Clock clock) {
    this.database = database;
    this.publisher = publisher;
    this.clock = clock;
  }

  /** Without a user it is the only recipient's report, or else that of the request as a whole. */
  void take(NotificationKey key, @Nullable String user, Report report) {
    Optional<HistoryRow> row =
        database.call(sql -> user != null ? rowOf(sql, key, user) : onlyRow(sql, key));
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
        ? HistoryRows.from(sql, key, RowKey.WHOLE, 2).stream()
            .filter(row -> row.user() != null)
            .findFirst()
        : Optional.empty();
  }
}
