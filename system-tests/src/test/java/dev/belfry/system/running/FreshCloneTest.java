package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Status;
import dev.belfry.system.fixture.Instances;
import dev.belfry.system.fixture.Programs;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's first minutes. It needs git, Maven and kcat, and it tests the last commit. */
@Tag("outside")
class FreshCloneTest {
  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void upBuildsAndAnEventFromKcatReachesBothPhones(@TempDir Path folder) throws IOException {
    Path clone = folder.resolve("my belfry");
    Programs.run("git", "clone", "--quiet", "--depth=1", "file://" + Checkout.root(), clone);
    Setup setup = Instances.setup("clone").installedIn(clone).environment("BELFRY_NO_BUILD", "");

    try (Standalone belfry = Standalone.demo(setup)) {
      assertThat(belfry.log()).containsSubsequence("Building Belfry", "] standalone", "is ready");
      AppClient app = belfry.app("demo");
      Map<String, String> tokens =
          Map.of("apns", "ab".repeat(32), "fcm", "f:APA91b" + "x".repeat(140));
      tokens.forEach(
          (provider, token) ->
              app.post("/v1/devices", Map.of("user", "ada", "provider", provider, "token", token))
                  .expect(201));
      Path event =
          Files.write(
              folder.resolve("event.json"),
              Documents.bytes(
                  "{'id': 'from-kcat', 'to': {'users': ['ada']}, 'body': 'Grüß dich'}"));

      Programs.run(
          "kcat",
          "-P",
          "-b",
          belfry.kafka().bootstrapServers(),
          "-t",
          "belfry.notifications",
          event);

      app.awaitCount("from-kcat", Status.ACCEPTED, 2);
      for (String token : tokens.values()) {
        assertThat(
                app.get("/v1/simulator/pushes?token=" + token)
                    .expect(200)
                    .at("/items/0/body")
                    .toString())
            .contains("Grüß dich");
      }
    }
  }
}
