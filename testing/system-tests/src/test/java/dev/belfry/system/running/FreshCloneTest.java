package dev.belfry.system.running;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Status;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Programs;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A newcomer's first minutes. It needs git, Maven and kcat, and it tests the last commit. */
@Tag("outside")
@Isolated // A build takes both cores, and sends beside it would time out and be repeated.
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
      publishWhatCannotBeCarried(belfry, folder);
      Path event =
          Files.write(
              folder.resolve("event.json"),
              Documents.bytes(
                  "{'id': 'from-kcat', 'to': {'users': ['ada']}, 'body': 'Grüß dich'}"));

      Programs.run(
          "kcat",
          "-P",
          "-k",
          "ada",
          "-b",
          belfry.kafka().bootstrapServers(),
          "-t",
          "belfry.notifications",
          event);

      app.awaitOutcome("huge", Status.REJECTED);
      app.awaitOutcome("odd", Status.REJECTED);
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

  /** A record that only compression lets in, and a number that Java writes and cannot read. */
  private static void publishWhatCannotBeCarried(Standalone belfry, Path folder)
      throws IOException {
    List<String> users = IntStream.range(0, 330_000).mapToObj(n -> "user-" + n).toList();
    Path huge =
        Files.write(
            folder.resolve("huge.json"),
            Documents.bytes(Map.of("id", "huge", "to", Map.of("users", users), "body", "Hi")));
    Path odd =
        Files.writeString(
            folder.resolve("odd.json"),
            "{\"id\":\"odd\",\"to\":{\"users\":[\"ada\"]},\"body\":\"Hi\",\"data\":{\"n\":10e2147483647}}");
    Programs.run(
        "kcat",
        "-P",
        "-z",
        "gzip",
        "-X",
        "message.max.bytes=10000000",
        "-k",
        "ada",
        "-b",
        belfry.kafka().bootstrapServers(),
        "-t",
        "belfry.notifications",
        huge,
        odd);
  }
}
