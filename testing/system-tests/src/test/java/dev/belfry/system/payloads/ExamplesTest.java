package dev.belfry.system.payloads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs what is in {@code examples/} as its README says. */
@SystemTest
class ExamplesTest {
  private static final Path EXAMPLES = Checkout.root().resolve("examples");

  @TempDir Path folder;
  private final Belfry belfry;

  ExamplesTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @Test
  void theJavaProducerReachesAPhone() throws IOException {
    checkProducer(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-XX:TieredStopAtLevel=1",
        "-cp",
        Checkout.root() + "/distribution/standalone/target/quarkus-app/lib/main/*",
        EXAMPLES.resolve("java/SendMessage.java"));
  }

  @Test
  @Tag("outside")
  void theNodeProducerReachesAPhone() throws IOException {
    install("node");

    checkProducer("node", "send-message.mjs");
  }

  @Test
  @Tag("outside")
  void theExpoModuleRegistersRefreshesReportsAndSignsOut() throws IOException {
    install("expo");
    run("npm", "run", "build");
    Person person = Person.in(belfry, "payloads-expo-style");
    String first = belfry.simulator().apns().newToken();
    String second = belfry.simulator().apns().newToken();

    startApp(person, Map.of("token", first));
    assertThat(person.devices())
        .extracting(device -> device.path("token").asText())
        .containsExactly(first);

    startApp(person, Map.of("token", first, "freshToken", second));
    assertThat(person.devices())
        .extracting(device -> device.path("token").asText())
        .containsExactly(second);

    String id = person.tell("{'id': '%s/1', 'body': 'Hi'}".formatted(Names.unique("message")));
    person.app().awaitOutcome(id, Status.ACCEPTED);
    JsonNode payload = belfry.simulator().journal().awaitAccepted(second).json();
    startApp(person, Map.of("token", second, "launchedBy", payload));
    assertThat(person.app().awaitOutcome(id, Status.OPENED).path("deviceId"))
        .isEqualTo(person.devices().get(0).path("id"));

    startApp(person, Map.of("token", second, "freshToken", first, "signOut", true));
    assertThat(person.devices()).isEmpty();
  }

  private void checkProducer(Object... program) throws IOException {
    Person person = Person.in(belfry, "payloads");
    Phone iphone = person.has(Provider.APNS);
    Stream<String> arguments =
        Stream.of(belfry.kafka().bootstrapServers(), "payloads", person.id(), "Hello");

    String printed = run(Stream.concat(Stream.of(program), arguments).toArray());

    JsonNode payload = iphone.awaitPush().json();
    assertThat(payload.at("/aps/alert"))
        .isEqualTo(Documents.json("{'title': 'Sam', 'body': 'Hello'}"));
    assertThat(printed.lines()).contains(payload.at("/data/notificationId").asText());
  }

  private void startApp(Person person, Map<String, Object> events) throws IOException {
    ObjectNode scene = (ObjectNode) Documents.tree(events);
    long expiry = Instant.now().plus(Duration.ofHours(1)).getEpochSecond();
    scene.put("example", folder.resolve("target/belfry.js").toString());
    scene.put("jwt", person.app().userToken(Map.of("sub", person.id(), "exp", expiry)));
    scene
        .putObject("options")
        .put("url", belfry.url().toString())
        .put("app", person.app().name())
        .put("installationId", person.id());
    run("node", Path.of("src/test/resources/examples/phone.cjs").toAbsolutePath(), scene);
  }

  /** In a copy, so that the checkout stays clean. */
  private void install(String example) throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES.resolve(example))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    assertThat(folder.resolve("package-lock.json")).content().doesNotContain("\"resolved\"");
    run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund");
  }

  private String run(Object... command) throws IOException {
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      int exit = process.onExit().orTimeout(2, TimeUnit.MINUTES).join().exitValue();
      assertThat(exit).as(Files.readString(output)).isZero();
      return Files.readString(output);
    } finally {
      process.destroyForcibly();
    }
  }
}
