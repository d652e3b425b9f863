package dev.belfry.gateway.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Command;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The calls that webhooks have yet to take. A receiver's backlog waits here, on disk. */
@Singleton
public class WebhookQueue {
  /** One outcome for one webhook. */
  record Call(long serial, Instant createdAt, int failures, String body) {}

  record Retry(Call call, Instant dueAt) {}

  /** The body, in the shape that the specification recommends. */
  record Payload(String type, Instant timestamp, Outcome data) {}

  private record Wanted(String webhook, Outcome outcome) {}

  private final Database database;
  private final Settings settings;
  private final Clock clock;

  WebhookQueue(Database database, Settings settings, Clock clock) {
    this.database = database;
    this.settings = settings;
    this.clock = clock;
  }

  /** Queues outcomes in the transaction that files them, so that each is queued exactly once. */
  public void add(Sql sql, List<Outcome> outcomes) {
    List<Wanted> calls = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      AppSettings app = settings.apps().get(outcome.app());
      if (app != null && !app.webhooks().isEmpty()) {
        app.webhooks()
            .forEach(
                (name, webhook) -> {
                  if (webhook.statuses().isEmpty()
                      || webhook.statuses().contains(outcome.status())) {
                    calls.add(new Wanted(name, outcome));
                  }
                });
      }
    }
    if (!calls.isEmpty()) {
      Instant now = clock.instant();
      sql.update(
          """
          INSERT INTO gateway.webhook_calls (created_at, due_at, app, webhook, notification_id, user_id, body)
          SELECT ?, ?, * FROM unnest(?, ?, ?, ?, ?)
          """,
          now,
          now,
          Column.texts(calls, call -> call.outcome.app()),
          Column.texts(calls, Wanted::webhook),
          Column.texts(calls, call -> call.outcome.notificationId()),
          Column.texts(calls, call -> call.outcome.user()),
          Column.texts(calls, call -> body(call.outcome)));
    }
  }

  /** Takes calls that are due. If this replica dies, they fall due again when the lease ends. */
  List<Call> lease(String app, String webhook, int most, Duration lease) {
    Instant now = clock.instant();
    return database.call(
        sql ->
            sql.query(
                """
                UPDATE gateway.webhook_calls SET due_at = ? WHERE serial = ANY(ARRAY(
                  SELECT serial FROM gateway.webhook_calls WHERE app = ? AND webhook = ? AND due_at <= ?
                  ORDER BY due_at LIMIT ? FOR UPDATE SKIP LOCKED))
                RETURNING serial, created_at, failures, body
                """,
                row ->
                    new Call(
                        row.getLong("serial"),
                        Sql.instant(row, "created_at"),
                        row.getInt("failures"),
                        row.getString("body")),
                now.plus(lease),
                app,
                webhook,
                now,
                most));
  }

  void settle(List<Call> ended, List<Retry> retries) {
    Column retried = Column.longs(retries, retry -> retry.call().serial());
    database.run(
        sql ->
            sql.update(
                """
                WITH ended AS (DELETE FROM gateway.webhook_calls WHERE serial = ANY(?))
                UPDATE gateway.webhook_calls
                SET failures = failures + 1, due_at = (?::timestamptz[])[array_position(?, serial)]
                WHERE serial = ANY(?)
                """,
                Column.longs(ended, Call::serial),
                Column.instants(retries, Retry::dueAt),
                retried,
                retried));
  }

  /** Calls about requests that came after the erasure stay, even if this runs late or twice. */
  static void erase(Sql sql, Command.Erase erase) {
    sql.update(
        """
        DELETE FROM gateway.webhook_calls AS queued WHERE user_id = ? AND app = ?
          AND least(created_at, (SELECT accepted_at FROM gateway.requests
                                 WHERE app = queued.app AND id = queued.notification_id)) <= ?
        """,
        erase.user(),
        erase.app(),
        erase.at());
  }

  private static String body(Outcome outcome) {
    return new String(
        Json.write(new Payload("notification." + outcome.status().wire(), outcome.at(), outcome)),
        UTF_8);
  }
}
