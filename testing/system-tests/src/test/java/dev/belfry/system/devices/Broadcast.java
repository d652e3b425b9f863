package dev.belfry.system.devices;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A broadcast of several pages that a test can stop midway. Expanding is too quick to be caught by
 * timing, so a trigger in the database intervenes when the cursor is written.
 */
final class Broadcast {
  /** Every recipient carries the message, so this makes a page of about 200. */
  static final String LONG_BODY = "news ".repeat(4000);

  static final int MEMBERS = 500;

  private final Belfry belfry;
  private final AppClient app;
  private final String id = Names.unique("broadcast").replace('-', '_');
  private final Phone first;
  private final Phone last;

  /** Only the first and the last member have a device. */
  Broadcast(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
    List<String> members =
        IntStream.range(0, MEMBERS).mapToObj(n -> "%s-%03d".formatted(id, n)).toList();
    app.post("/v1/topics/" + id + "/members", Map.of("add", members)).expect(204);
    first = app.register(members.get(0), Provider.APNS);
    last = app.register(members.get(MEMBERS - 1), Provider.APNS);
  }

  String id() {
    return id;
  }

  Phone first() {
    return first;
  }

  Phone last() {
    return last;
  }

  /** The first page is done, and the second is not due until {@link #resume}. */
  void startAndPauseAfterAPage() throws SQLException {
    start("NEW.due_at = now() + interval '1 day'");
    Waiting.patiently().until(() -> hasCursor("due_at > now() + interval '1 hour'"));
  }

  void resume() throws SQLException {
    execute(
        "DROP FUNCTION %1$s CASCADE; UPDATE token.timers SET due_at = now() WHERE notification_id = '%1$s'");
  }

  /** Resumes it as if its time to live had run out during the pause. */
  void resumeTooLate() throws SQLException {
    execute(
        """
        UPDATE token.timers SET due_at = now(),
          payload = jsonb_set(payload::jsonb, '{request,message,dueAt}', '"2020-01-01T00:00:00Z"')
        WHERE notification_id = '%1$s'
        """);
  }

  /** The first page is sent but not recorded, for as long as the returned connection lasts. */
  Connection startAndFreezeWithinAPage() throws SQLException {
    Connection holder = belfry.database();
    try (Statement statement = holder.createStatement()) {
      statement.execute("SELECT pg_advisory_lock(hashtext('%s'))".formatted(id));
    }
    start("PERFORM pg_advisory_xact_lock(hashtext(NEW.notification_id))");
    return holder;
  }

  boolean over() throws SQLException {
    return !hasCursor("true");
  }

  /** Waits until the history accounts for each member exactly once. */
  void awaitEnd() {
    app.awaitCount(id, Status.ACCEPTED, 2);
    app.awaitCount(id, Status.SUPPRESSED, MEMBERS - 2);
  }

  private void start(String intervention) throws SQLException {
    execute(
        "CREATE FUNCTION %1$s() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            + intervention
            + """
            ; RETURN NEW; END $$;
            CREATE TRIGGER %1$s BEFORE INSERT ON token.timers FOR EACH ROW
            WHEN (NEW.notification_id = '%1$s' AND strpos(NEW.payload, '%1$s-') > 0)
            EXECUTE FUNCTION %1$s()
            """);
    app.send(Map.of("id", id, "to", Map.of("topic", id), "body", LONG_BODY));
  }

  private boolean hasCursor(String condition) throws SQLException {
    try (Connection connection = belfry.database();
        Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT FROM token.timers WHERE notification_id = '%s' AND %s"
                    .formatted(id, condition))) {
      return rows.next();
    }
  }

  private void execute(String statements) throws SQLException {
    try (Connection connection = belfry.database();
        Statement statement = connection.createStatement()) {
      statement.execute(statements.replace("%1$s", id));
    }
  }
}
