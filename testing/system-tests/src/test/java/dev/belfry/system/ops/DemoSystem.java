package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.stores.Ports;
import dev.belfry.stores.Stores;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the Compose file and the development overlay have in common, and what both must do. */
final class DemoSystem implements AutoCloseable {
  final Sandbox sandbox;
  private final Stores stores;

  DemoSystem(String name) throws IOException {
    sandbox = new Sandbox(name);
    stores = Stores.in(sandbox.folder("stores"), Ports.free());
  }

  /** Stands embedded stores in for the images' own, with the password that the demo made. */
  void startStores(Map<String, String> postgresSecret) throws SQLException {
    Stores.start(stores.all(), store -> {});
    Map<String, String> own = stores.postgres().settings();
    try (Connection database =
            DriverManager.getConnection(
                stores.postgres().url(), "belfry", own.get("BELFRY_POSTGRES_PASSWORD"));
        Statement sql = database.createStatement()) {
      sql.execute("CREATE DATABASE belfry");
      sql.execute("ALTER ROLE belfry PASSWORD '" + postgresSecret.get("POSTGRES_PASSWORD") + "'");
    }
    sandbox.rewrite("kafka:9092", stores.kafka().bootstrapServers());
    sandbox.rewrite("postgres:5432", "127.0.0.1:" + stores.postgres().port());
    sandbox.rewrite("redis://redis:6379", stores.redis().settings().get("BELFRY_REDIS_URL"));
    sandbox.rewrite("simulator(?=:94|]| --port)", sandbox.address("simulator"));
  }

  /** A chat message reaches an iPhone and an Android phone, which can fetch its picture. */
  void assertDelivers(Function<String, Api> frontDoor, Map<String, String> keys) {
    Function<String, Api> backend =
        path -> frontDoor.apply(path).bearer(keys.get("BELFRY_APPS_DEMO_API_KEY"));
    Api simulator = sandbox.api("simulator", 9400);
    List<String> tokens = new ArrayList<>();
    for (String provider : List.of("apns", "fcm")) {
      String token =
          simulator
              .post("/tokens", Map.of("provider", provider))
              .expect(200, 201)
              .path("token")
              .asText();
      Map<String, String> device = Map.of("user", "org/ann", "provider", provider, "token", token);
      backend.apply("/v1/devices").post("/v1/devices", device).expect(201);
      tokens.add(token);
    }
    String chat =
        """
        {'id': 'chat/1', 'to': {'users': ['org/ann']}, 'category': 'chat-message', 'body': 'Hello',
         'sender': {'name': 'Sam', 'avatarUrl': 'http://%s:9400/portraits/sam.jpg'}}
        """
            .formatted(sandbox.address("simulator"));
    backend.apply("/v1/notifications").post("/v1/notifications", chat).expect(202);

    String history = "/v1/notifications/chat%2F1";
    Waiting.patiently()
        .untilAsserted(
            () -> {
              Reply reply = backend.apply(history).get(history);
              assertThat(reply.json().at("/counts/accepted").asInt()).as(reply.text()).isEqualTo(2);
            });
    for (String token : tokens) {
      String pushes = simulator.get("/received?token=" + Api.encode(token)).text();
      Matcher link = Pattern.compile("http://127.0.0.1:8080(/avatars/[\\w.-]+)").matcher(pushes);
      assertThat(link.find()).as(pushes).isTrue();
      frontDoor.apply(link.group(1)).get(link.group(1)).expect(200);
    }
    for (String path :
        List.of(
            "/v1/preferences/org%2Fann",
            "/v1/providers", "/v1/simulator/pushes?token=" + tokens.get(0), "/console/")) {
      frontDoor.apply(path).bearer(keys.get("BELFRY_ADMIN_KEY")).get(path).expect(200);
    }
  }

  @Override
  public void close() {
    try (stores) {
      sandbox.close();
    }
  }
}
