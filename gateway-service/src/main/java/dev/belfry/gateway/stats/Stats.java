package dev.belfry.gateway.stats;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts outcomes by the minute. Unlike a notification's counts, each step on the way stays in. */
@Singleton
public class Stats {
  /** The outcomes of one status and reason within one step of time. */
  record Sum(Instant at, String status, String reason, long outcomes) {}

  private record Key(long minute, String app, Status status, String reason) {}

  private final Database database;
  private final Duration retention;

  Stats(Database database, Settings settings) {
    this.database = database;
    this.retention = settings.history().statsRetention();
  }

  /** Counts outcomes that have not been counted before, in the transaction that files them. */
  public static void add(Sql sql, List<Outcome> outcomes) {
    Map<Key, Long> sums = new HashMap<>();
    for (Outcome outcome : outcomes) {
      Key key =
          new Key(
              outcome.at().getEpochSecond() / 60,
              outcome.app(),
              outcome.status(),
              requireNonNullElse(outcome.reason(), ""));
      sums.merge(key, 1L, Long::sum);
    }
    if (sums.isEmpty()) {
      return;
    }
    Set<Map.Entry<Key, Long>> rows = sums.entrySet();
    sql.update(
        """
        INSERT INTO gateway.stats AS known SELECT * FROM unnest(?, ?, ?, ?, ?) ORDER BY 1, 2, 3, 4
        ON CONFLICT (minute, app, status, reason) DO UPDATE SET outcomes = known.outcomes + excluded.outcomes
        """,
        Column.instants(rows, row -> Instant.ofEpochSecond(row.getKey().minute * 60)),
        Column.texts(rows, row -> row.getKey().app),
        Column.wireNames(rows, row -> row.getKey().status),
        Column.texts(rows, row -> row.getKey().reason),
        Column.longs(rows, Map.Entry::getValue));
  }

  void wire(@Observes Wiring wiring) {
    wiring.retention(Service.GATEWAY, "stats", "minute", retention);
  }

  /** With no app, the sums of all apps. */
  List<Sum> within(Period period, @Nullable String app) {
    return database.call(
        sql ->
            sql.query(
                """
                SELECT date_trunc(?, minute, 'UTC') AS at, status, reason, sum(outcomes) AS outcomes
                FROM gateway.stats WHERE minute >= ? AND minute < ? AND app = coalesce(?, app)
                GROUP BY 1, 2, 3
                """,
                row ->
                    new Sum(
                        Sql.instant(row, "at"),
                        row.getString("status"),
                        row.getString("reason"),
                        row.getLong("outcomes")),
                period.step(),
                period.from(),
                period.to(),
                app));
  }
}
