package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.system.fixture.BeforeRestart;
import dev.belfry.system.fixture.RestartTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

@RestartTest
class DevicesRestartTest {
  private static final String USER = Names.unique("user");

  private static List<JsonNode> devices;
  private static Broadcast broadcast;
  private static Connection freeze;

  @BeforeRestart
  static void storeDevices(Belfry belfry) {
    AppClient app = belfry.app("devices");
    app.register(USER, Provider.APNS, "{'locale': 'de', 'attributes': {'plan': 'gold'}}");
    devices = Devices.active(app, USER);
    String file =
        """
        user,provider,token,retiredReason,retiredAt
        %1$s,fcm,%1$s-lately,UNREGISTERED,%2$s
        %1$s,fcm,%1$s-long-ago,UNREGISTERED,2020-01-01T00:00:00Z
        """;
    JsonNode report = Devices.upload(app, "", file.formatted(USER, Instant.now())).expect(200);
    assertThat(report.path("created").asInt()).isEqualTo(2);
  }

  @BeforeRestart
  static void leaveABroadcastInTheMiddleOfAPage(Belfry belfry) throws SQLException {
    broadcast = new Broadcast(belfry);
    freeze = broadcast.startAndFreezeWithinAPage();
    broadcast.first().awaitPush();

    // It holds up no other request, not even one in its own lane.
    AppClient app = belfry.app("devices");
    Phone other = app.register(Names.unique("other"), Provider.APNS);
    app.send("{'to': {'users': ['%s']}, 'urgency': 'low', 'body': 'Hi'}".formatted(other.user()));
    other.awaitPush();
    assertThat(broadcast.last().pushes()).isEmpty();
  }

  @AfterAll
  static void thaw() throws SQLException {
    if (freeze != null) {
      freeze.close();
    }
  }

  @Test
  void devicesAreKept(Belfry belfry) {
    assertThat(Devices.active(belfry.app("devices"), USER)).hasSize(1).isEqualTo(devices);
  }

  /** Retention sweeps at every start, which saves waiting for its next round. */
  @Test
  void onlyLongRetiredDevicesAreDeleted(Belfry belfry) {
    Waiting.patiently()
        .untilAsserted(
            () ->
                assertThat(Devices.column(Devices.retired(belfry.app("devices"), USER), "token"))
                    .containsExactly(USER + "-lately"));
  }

  @Test
  void theBroadcastGoesOnAndCountsNobodyTwice() {
    broadcast.awaitEnd();

    assertThat(broadcast.last().pushes()).hasSize(1);
    assertThat(broadcast.first().pushes().stream().map(push -> push.header("apns-id")).distinct())
        .hasSize(1);
  }
}
