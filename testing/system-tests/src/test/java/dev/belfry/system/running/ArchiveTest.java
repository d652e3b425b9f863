package dev.belfry.system.running;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.system.fixture.Instances;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.EventStream;
import dev.belfry.testbed.Programs;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import dev.belfry.testbed.Waiting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked elsewhere and run split, which uses all six of its applications. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ArchiveTest {
  /** Leaves out the compiler and the other tools that only a JDK has. */
  private static final String ONLY_A_JRE =
      "--limit-modules=java.se,jdk.unsupported,jdk.crypto.ec,jdk.management,jdk.net,jdk.zipfs";

  private Path home;
  private Standalone belfry;
  private AppClient app;

  @BeforeAll
  void unpackAndStart(@TempDir Path folder) throws IOException {
    home = Files.createDirectory(folder.resolve("some where"));
    try (DirectoryStream<Path> archives =
        Files.newDirectoryStream(
            Checkout.root().resolve("distribution/archive/target"), "belfry-*.tar.gz")) {
      Programs.run("tar", "-xzf", archives.iterator().next(), "-C", home, "--strip-components=1");
    }
    Setup setup =
        Instances.setup("archive")
            .installedIn(home)
            .jvm(ONLY_A_JRE)
            .environment("BELFRY_NO_BUILD", "")
            .environment("BELFRY_KAFKA_PARTITIONS", "1");
    belfry = Standalone.demo(setup, "--split");
    app = belfry.app("demo");
  }

  @AfterAll
  void stop() {
    if (belfry != null) {
      belfry.close();
    }
  }

  @Test
  void itDeliversAPush() {
    Cli.Result demo = Cli.in(home).call("demo", "--data=" + belfry.data());

    assertThat(demo.exit()).as(demo.err()).isZero();
    assertThat(demo.out()).contains(": 2 accepted", belfry.url() + "/avatars/");
    assertThat(belfry.managementUrls()).hasSize(5);
  }

  @Test
  void serverSentEventsPassTheOnePort() {
    try (EventStream inbox = app.stream("/v1/inbox/ada/stream")) {
      app.send("{'to': {'users': ['ada']}, 'body': 'Live', 'route': {'channels': ['inbox']}}");

      assertThat(
              Stream.generate(inbox::next)
                  .limit(5)
                  .anyMatch(event -> event.data().contains("Live")))
          .isTrue();
    }
  }

  @Test
  void streamedBodiesPassBothWays() {
    int rows = 5000;
    byte[] csv =
        IntStream.range(0, rows)
            .mapToObj(row -> "streamed-%d,apns,%064x%n".formatted(row, row + 1))
            .collect(joining("", "user,provider,token\n", ""))
            .getBytes(UTF_8);

    JsonNode report =
        app.request(
                "POST",
                "/v1/devices/import",
                "text/csv",
                BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(csv)))
            .expect(200);

    assertThat(report.path("created").asInt()).isEqualTo(rows);
    assertThat(app.get("/v1/devices/export?format=csv").text().lines())
        .filteredOn(line -> line.contains("streamed-"))
        .hasSize(rows);
  }

  @Test
  @Order(Integer.MAX_VALUE - 2)
  void aStoreThatDiesIsStartedAgainWithItsData() {
    app.put("/v1/preferences/ada", "{'enabled': false}").expect(200);

    kill("postgres/data");

    Reply kept =
        Waiting.patiently()
            .until(
                () -> app.get("/v1/preferences/ada"),
                reply -> reply.status() == 200 && belfry.log().contains("PostgreSQL has ended"));
    assertThat(kept.json().path("enabled").asBoolean(true)).isFalse();
  }

  @Test
  @Order(Integer.MAX_VALUE - 1)
  void aServiceThatDiesIsAwayAndThenBack() {
    belfry.admin().get("/v1/avatars/stats").expect(200);

    kill("apps/avatar-cache-service");

    Reply away = belfry.admin().get("/v1/avatars/stats");
    assertThat(away.expect(503).path("detail").asText()).contains("avatar-cache-service");
    assertThat(away.header("Retry-After")).isNotNull();
    Waiting.patiently().until(() -> belfry.admin().get("/v1/avatars/stats").status() == 200);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void sigtermStopsAllThatItStarted() {
    List<ProcessHandle> processes = Processes.of(belfry);

    belfry.stop();

    Processes.awaitEnd(processes);
    assertThat(belfry.log()).endsWith("The stores have stopped\n");
  }

  private void kill(String program) {
    ProcessHandle process =
        Processes.of(belfry).stream()
            .filter(each -> !each.info().command().orElse("").endsWith("bash"))
            .filter(each -> each.info().commandLine().orElse("").contains(program))
            .findFirst()
            .orElseThrow();
    process.destroyForcibly();
    Processes.awaitEnd(List.of(process));
  }
}
