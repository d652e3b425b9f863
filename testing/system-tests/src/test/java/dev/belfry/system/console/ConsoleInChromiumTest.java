package dev.belfry.system.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.stores.Folders;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Standalone;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the browser tests in {@code src/test/node/console} against a demo that nobody has used. */
@Tag("outside")
class ConsoleInChromiumTest {
  private static final Path TESTS =
      Checkout.root().resolve("testing/system-tests/src/test/node/console");

  @Test
  @Timeout(value = 6, unit = TimeUnit.MINUTES)
  void theBrowserTestsPass() throws Exception {
    assertThat(TESTS.resolve("node_modules")).as("Run npm ci in %s", TESTS).isDirectory();
    try (Standalone belfry =
        Standalone.demo(Instances.setup("console").environment("BELFRY_KAFKA_PARTITIONS", "1"))) {
      // Two dead letters that only Kafka can cause.
      belfry.kafka().publish("<img src=x onerror=alert(1)> is not JSON".getBytes(UTF_8));
      belfry
          .app("demo")
          .publish("{'id': 'too-early', 'to': {'users': ['demo-user']}, 'template': 'late'}");
      Path report = belfry.folder().resolve("browser-tests.log");
      ProcessBuilder node =
          new ProcessBuilder("node", "--test-reporter=spec", "console.test.mjs")
              .directory(TESTS.toFile())
              .redirectErrorStream(true)
              .redirectOutput(report.toFile());
      node.environment()
          .putAll(
              Map.of(
                  "BELFRY_URL",
                  belfry.url(),
                  "BELFRY_ADMIN_KEY",
                  belfry.adminKey(),
                  "SCREENSHOTS",
                  belfry.folder().toString()));

      Process tests = node.start();
      try {
        assertThat(tests.waitFor()).as(() -> Folders.read(report).orElse("")).isZero();
      } finally {
        tests.destroy();
      }
    }
  }
}
