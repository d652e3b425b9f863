package dev.belfry.gateway.history;

import dev.belfry.contract.Outcome;
import dev.belfry.kit.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recipient's part in one notification, as stored. */
record HistoryRow(RowKey key, @Nullable String user, Instant firstAt, Timeline timeline) {

  static HistoryRow read(ResultSet row) throws SQLException {
    return new HistoryRow(
        RowKey.read(row),
        row.getString("user_id"),
        Sql.instant(row, "first_at"),
        Timeline.parse(row.getString("events")));
  }

  String notificationId() {
    return key.notification().id();
  }

  List<Outcome> outcomes() {
    return timeline.events().stream()
        .map(event -> event.toOutcome(key.notification().app(), notificationId(), user))
        .toList();
  }

  StatusCounts counts() {
    return timeline.counts(key.isWhole());
  }
}
