package dev.belfry.system.running;

import static dev.belfry.system.running.Commands.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Json;
import dev.belfry.simulator.SimulatedApp;
import dev.belfry.simulator.Simulator;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.stores.Ports;
import dev.belfry.system.fixture.DemoTest;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.Standalone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@DemoTest
class DoctorTest {
  @TempDir Path folder;

  @Test
  void aHealthyInstanceHasNoFaults(Standalone belfry) {
    assertThat(output(Cli.run("doctor", "--online", "--data=" + belfry.data())))
        .contains("PostgreSQL answers", "Redis answers", "Kafka answers")
        .contains("demo/apns/production can be read", "demo/fcm can be read")
        .contains("demo/fcm passed a dry run for Firebase project")
        .contains("belfry is ready", "No provider is refusing", "Faults: 0. Warnings: 0.");
  }

  @Test
  void onlyOnlineFindsAKeyThatGoogleRefuses() throws IOException {
    try (Simulator simulator = Simulator.start(folder)) {
      SimulatedApp shop = simulator.app("shop");
      String fcm = Json.mapper().writeValueAsString(shop.fcmSettings());
      String settings = "belfry: { apps: { shop: { fcm: %s } } }".formatted(fcm);
      shop.revoke(Credential.FCM);

      assertThat(doctor(settings).exit()).isZero();
      assertThat(simulator.fcm().oauth().counts().requests()).isZero();

      Cli.Result online = doctor(settings, "--online");
      assertThat(online.exit()).isEqualTo(1);
      assertThat(online.out())
          .containsSubsequence("shop/fcm: Google refuses", "Make a new key", "Faults: 1.");
    }
  }

  @Test
  void aKafkaThatIsSlowToAnswerIsNoFault(Standalone belfry) throws IOException {
    try (SlowRelay relay = new SlowRelay(belfry.port("belfry-kafka"), Duration.ofSeconds(7))) {
      String brokers = "127.0.0.1:" + relay.port();

      assertThat(doctor("belfry: { kafka: { bootstrap-servers: '%s' } }".formatted(brokers)).out())
          .contains("Kafka answers");
    }
  }

  @Test
  void everyFaultComesWithItsMend() throws IOException {
    Files.writeString(folder.resolve("fcm.json"), "{}");

    Cli.Result result =
        doctor(
            """
            belfry:
              kafka: { bootstrap-servers: "127.0.0.1:%1$d" }
              redis: { url: "redis://:hush-hush@127.0.0.1:%1$d" }
              apps:
                shop:
                  api-key: short
                  apns: { topic: com.example.shop, team-id: ABCDE12345, key-id: ABCDE12345, key-file: lost.p8 }
                  fcm: { service-account-file: fcm.json }
            """
                .formatted(Ports.free()));

    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out())
        .containsSubsequence(
            "belfry.apps.shop.api-key is short",
            "Kafka cannot be reached",
            "Connection refused",
            "Redis cannot be reached",
            "Check that it runs",
            "belfry.apps.shop.apns.key-file",
            "Apple's developer account",
            "belfry.apps.shop.fcm.service-account-file",
            "Firebase console",
            "Faults: 4.")
        .doesNotContain("hush-hush");
  }

  @Test
  void aWrongSettingIsNamed() throws IOException {
    Cli.Result result = doctor("belfry: { admin-kee: x }");

    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out()).contains("FAULT", "belfry.admin-kee");
  }

  @Test
  void newVapidKeysAreAPairThatTheSettingsTake() throws IOException {
    String one = output(Cli.run("vapid-keys", "--subject=mailto:ops@example.com"));
    String other = output(Cli.run("vapid-keys"));
    String mixed =
        one.replaceFirst("private-key: .*", other.substring(other.indexOf("private-key")));

    Cli.Result result =
        doctor("belfry:\n  apps:\n    site:\n" + one.indent(6) + "    mixed:\n" + mixed.indent(6));

    assertThat(result.out())
        .contains("site/web-push can be read", "belfry.apps.mixed.web-push.", "Faults: 1.");
  }

  private Cli.Result doctor(String settings, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("b.yaml"), settings);
    return Cli.run(
        Stream.concat(Stream.of("doctor", "--config=" + file), Stream.of(options))
            .toArray(String[]::new));
  }
}
