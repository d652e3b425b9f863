package dev.belfry.token.devices;

import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.pipeline.SignOut;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.UUID;

/** Deletes devices that leave their users, remembers that they did, and tells dispatch. */
@Singleton
public class SignOuts {
  private static final int MOST_PER_ANNOUNCEMENT = 2000;

  private final Database database;
  private final Publisher publisher;

  SignOuts(Database database, Publisher publisher) {
    this.database = database;
    this.publisher = publisher;
  }

  void wire(@Observes Wiring wiring) {
    // Through the table, so that signing out works while Kafka is down.
    wiring.chore(Service.TOKEN, "sign-outs", Duration.ofMillis(250), this::announce);
    wiring.retention(Service.TOKEN, "sign_outs", "at", Withdrawals.KEPT);
  }

  /** Returns how many there were. */
  public static int delete(Sql sql, Collection<UUID> ids, Instant now) {
    return sql.update(
        """
        WITH gone AS (DELETE FROM token.devices WHERE id = ANY(?) RETURNING id, first_registered_at, app)
        INSERT INTO token.sign_outs (at, id, since, app) SELECT ?, * FROM gone ON CONFLICT DO NOTHING
        """,
        Column.uuids(ids, id -> id),
        now);
  }

  private boolean announce() {
    // Most looks find nothing, and this one needs no transaction and no new plan.
    String any = "SELECT FROM token.sign_outs WHERE NOT announced ORDER BY at LIMIT 1";
    if (database.call(sql -> sql.first(any, row -> true)).isEmpty()) {
      return false;
    }
    return database.callInTransaction(
        sql -> {
          List<SignOut> news =
              sql.lookUp(
                  """
                  UPDATE token.sign_outs SET announced = true WHERE (id, at) IN (
                    SELECT id, at FROM token.sign_outs WHERE NOT announced
                    ORDER BY at LIMIT %d FOR UPDATE SKIP LOCKED)
                  RETURNING app, id, at
                  """
                      .formatted(MOST_PER_ANNOUNCEMENT),
                  row ->
                      new SignOut(
                          row.getString("app"), row.getString("id"), Sql.instant(row, "at")));
          if (!news.isEmpty()) {
            publisher.publish(outbox -> news.forEach(outbox::send));
          }
          return news.size() == MOST_PER_ANNOUNCEMENT;
        });
  }
}
