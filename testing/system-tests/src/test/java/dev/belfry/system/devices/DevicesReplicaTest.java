package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Reply;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@ReplicaTest
class DevicesReplicaTest {
  @Test
  void racingClaimsLeaveOneOwnerAndOneTokenForAnInstallation(Fleet fleet) {
    AppClient app = fleet.app("devices");
    String token = Devices.newToken();
    String user = Names.unique("user");
    List<String> rivals = Stream.generate(() -> Names.unique("rival")).limit(12).toList();
    List<Map<String, String>> claims = new ArrayList<>();
    for (String rival : rivals) {
      claims.add(Devices.apns(rival, token));
      claims.add(
          Map.of("user", user, "provider", "fcm", "token", rival, "installationId", "phone"));
    }

    List<CompletableFuture<Reply>> replies =
        claims.stream()
            .map(
                claim ->
                    CompletableFuture.supplyAsync(
                        () -> app.post("/v1/devices", claim), task -> new Thread(task).start()))
            .toList();

    replies.forEach(reply -> reply.join().expect(201));
    assertThat(rivals.stream().flatMap(rival -> Devices.tokens(app, rival).stream()))
        .containsExactly(token);
    assertThat(Devices.active(app, user)).hasSize(1);
    assertThat(Devices.retired(app, user)).hasSize(rivals.size() - 1);
  }

  @Test
  void twoReplicasShareABroadcastWithoutRepeatingAPage(Fleet fleet) throws SQLException {
    Broadcast broadcast = new Broadcast(fleet);
    broadcast.startAndPauseAfterAPage();

    broadcast.resume();

    broadcast.awaitEnd();
    assertThat(fleet.kafka().outcomes(broadcast.id())).hasSize(Broadcast.MEMBERS);
  }
}
