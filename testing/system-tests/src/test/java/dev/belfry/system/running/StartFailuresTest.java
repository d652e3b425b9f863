package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.stores.Ports;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.Standalone;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each cause is named in one line, with an exit code and no stack trace. */
@SystemTest
class StartFailuresTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"--port", "--kafka-port", "--management-port"})
  void aTakenPort(String option) throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli.Result result = up("belfry: {}", Map.of(option, taken.getLocalPort()));

      assertRefused(result, 3, "Port " + taken.getLocalPort() + " is taken", option);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          belfry: { retry: { first-dealy: 1s } }   | belfry.retry.first-dealy
          belfry: { retry: { first-delay: soon } } | belfry.retry.first-delay
          belfry: { apps: [                        | is not valid YAML
          """)
  void aWrongSetting(String settings, String named) throws IOException {
    assertRefused(up(settings, Map.of()), 2, named);
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @Test
  void aPortThatIsNoPort() throws IOException {
    assertRefused(up("belfry: {}", Map.of("--port", 70_000)), 2, "--port must be from 1 to 65535");
  }

  @Test
  void anUnreadableKey() throws IOException {
    String settings =
        """
        belfry:
          apps:
            shop:
              apns: { topic: com.example.shop, team-id: ABCDE12345, key-id: ABCDE12345, key-file: lost.p8,
                      url: "%1$s", sandbox: { url: "%1$s" } }
        """
            .formatted("https://127.0.0.1:" + Ports.free());

    assertRefused(up(settings, Map.of()), 2, "belfry.apps.shop.apns.key-file", "lost.p8");
  }

  @Test
  void aDataFolderInUse(Standalone running) throws IOException {
    Cli.Result result = up("belfry: {}", Map.of("--data", running.data()));

    assertRefused(result, 3, "is in use", running.url(), "process " + running.pid());
    assertThat(running.managementUrls()).hasSize(1);
  }

  @Test
  void aWrongPasswordForTheOperatorsDatabase(Belfry running) throws IOException {
    String settings =
        "belfry: { postgres: { url: '%s', username: belfry, password: not-the-password } }"
            .formatted(running.storeSettings().get("BELFRY_POSTGRES_URL"));

    Cli.Result result = up(settings, Map.of());

    assertRefused(result, 3, "belfry.postgres.url", "password authentication failed");
    assertThat(result.err()).doesNotContain("not-the-password");
  }

  private Cli.Result up(String settings, Map<String, Object> given) throws IOException {
    Map<String, Object> options = new HashMap<>(given);
    options.put("--config", Files.writeString(folder.resolve("belfry.yaml"), settings));
    options.putIfAbsent("--data", folder.resolve("data"));
    options.putIfAbsent("--port", Ports.free());
    options.putIfAbsent("--kafka-port", Ports.free());
    return Cli.run(
        Stream.concat(Stream.of("up"), options.entrySet().stream().map(Object::toString))
            .toArray(String[]::new));
  }

  private static void assertRefused(Cli.Result result, int exit, String... named) {
    assertThat(result.err()).startsWith("belfry up: ").contains(named).hasLineCount(1);
    assertThat(result.out()).doesNotContain("Belfry is ready", "\tat ");
    assertThat(result.exit()).isEqualTo(exit);
  }
}
