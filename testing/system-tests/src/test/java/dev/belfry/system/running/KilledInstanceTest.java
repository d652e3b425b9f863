package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Standalone;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;

@RestartTest
class KilledInstanceTest {
  private static final String USER = Names.unique("user");
  private static final String DELIVERED = Names.unique("delivered");

  private static List<ProcessHandle> processes;
  private static Phone phone;
  private static Phone unreachable;
  private static Rule outage;
  private static String waiting;

  @BeforeRestart
  static void useIt(Standalone belfry) {
    AppClient app = belfry.app("running");
    phone = app.register(USER, Provider.APNS);
    app.publish(notification(DELIVERED, USER));
    app.awaitOutcome(DELIVERED, Status.ACCEPTED);

    unreachable = app.register(Names.unique("user"), Provider.APNS);
    outage =
        belfry
            .simulator()
            .apns()
            .forToken(unreachable.token())
            .always(Fault.status(429, "TooManyRequests"));
    waiting = app.send(notification(Names.unique("waiting"), unreachable.user()));
    app.awaitOutcome(waiting, Status.RETRYING);
    processes = Processes.of(belfry);
  }

  @Test
  void nothingOfTheKilledRunIsLeft() {
    assertThat(processes).hasSizeGreaterThan(2);
    Processes.awaitEnd(processes);
  }

  @Test
  void devicesHistoryAndKnownIdsSurvive(Belfry belfry) {
    AppClient app = belfry.app("running");
    assertThat(app.history(DELIVERED).at("/counts/accepted").asInt()).isEqualTo(1);
    int before = phone.pushes().size();

    app.publish(notification(DELIVERED, USER));
    String fresh = app.publish(notification(Names.unique("fresh"), USER));

    assertThat(phone.awaitPushes(before + 1).get(before).json().at("/data/notificationId").asText())
        .isEqualTo(fresh);
  }

  @Test
  void aWaitingRetryGoesOn(Belfry belfry) {
    outage.close();

    unreachable.awaitPush();
    belfry.app("running").awaitOutcome(waiting, Status.ACCEPTED);
  }

  @Test
  void commitsAreDurable(Belfry belfry) throws SQLException {
    try (Connection database = belfry.database();
        Statement statement = database.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT current_setting('fsync'), current_setting('synchronous_commit')")) {
      row.next();
      assertThat(List.of(row.getString(1), row.getString(2))).containsExactly("on", "on");
    }
  }

  private static String notification(String id, String user) {
    return "{'id': '%s', 'to': {'users': ['%s']}, 'body': 'Hello'}".formatted(id, user);
  }
}
