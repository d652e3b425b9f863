package dev.belfry.system.running;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.stores.Stores;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnStoresTest {
  @Test
  void storesThatTheSettingsNameAreUsedAndLeftRunning(@TempDir Path folder) throws IOException {
    Setup setup =
        Instances.setup("own-stores")
            .yaml("belfry: { kafka: { partitions: 1 }, apps: { shop: { simulated: [apns] } } }");
    try (Stores mine = Stores.in(folder, setup.port("own-kafka"))) {
      Stores.start(mine.all(), store -> {});
      mine.all().forEach(store -> store.settings().forEach(setup::environment));
      // Quarkus's configuration gives both a comma and $$ a meaning of its own.
      URI redis = URI.create(mine.redis().settings().get("BELFRY_REDIS_URL"));
      assertThat(ask(redis, "ACL SETUSER shop on >a,b$$c ~* +@all")).isEqualTo("+OK");
      setup.environment(
          "BELFRY_REDIS_URL", "redis://shop:a,b$$c@127.0.0.1:" + redis.getPort() + "/3");

      try (Standalone belfry = Standalone.start(setup)) {
        AppClient app = belfry.app("shop");
        Phone phone = app.register("ada", Provider.APNS);
        String id = app.publish("{'to': {'users': ['ada']}, 'body': 'Hello'}");
        phone.awaitPush();
        app.awaitOutcome(id, Status.ACCEPTED);
        app.get("/v1/avatars/stats").expect(200);
        assertThat(belfry.metric("belfry_sent_memory_up")).isOne();
        assertThat(ask(redis, "DBSIZE")).as("keys in database 0").isEqualTo(":0");
        assertThat(belfry.kafka().bootstrapServers()).isEqualTo(mine.kafka().bootstrapServers());
        assertThat(Processes.of(belfry)).hasSize(1);

        belfry.interrupt();

        assertThat(belfry.data()).isDirectoryNotContaining("glob:**/{kafka,postgres,redis}");
        assertThat(mine.all()).allMatch(store -> store.running());
      }
    }
  }

  /** The first line of Redis's answer. */
  private static String ask(URI redis, String command) throws IOException {
    try (Socket socket = new Socket(redis.getHost(), redis.getPort())) {
      String login = "AUTH " + redis.getUserInfo().substring(1);
      socket.getOutputStream().write((login + "\r\n" + command + "\r\n").getBytes(UTF_8));
      var answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      answers.readLine();
      return answers.readLine();
    }
  }
}
