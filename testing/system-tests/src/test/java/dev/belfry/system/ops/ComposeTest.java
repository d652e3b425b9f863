package dev.belfry.system.ops;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.testbed.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The Compose file, as {@code docker-compose config} reads it, and run behind a real nginx. */
@Tag("outside")
@Isolated
class ComposeTest {
  private static final JsonNode SERVICES =
      Sources.yaml(
              Tools.run(
                      "docker-compose",
                      "-f",
                      "docker-compose.yml",
                      "--profile",
                      "monitoring",
                      "config")
                  .replace("$$", "$"))
          .get(0)
          .path("services");

  @Test
  void pinsEveryImageAndPublishesOnLoopbackOnly() {
    assertThat(SERVICES.findValuesAsText("image"))
        .hasSize(SERVICES.size())
        .allMatch(image -> image.matches(".+:v?\\d+\\.\\d+.*"));
    assertThat(SERVICES.findValues("ports").stream().flatMap(JsonNode::valueStream))
        .isNotEmpty()
        .allMatch(port -> port.toString().contains("127.0.0.1"));
  }

  @Test
  void mountsOnlyFilesThatExist() {
    assertThat(
            SERVICES.findValues("volumes").stream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .filter(mount -> mount.startsWith("/")))
        .isNotEmpty()
        .allSatisfy(mount -> assertThat(Path.of(mount.split(":", 2)[0])).isRegularFile());
  }

  @Test
  void makesItsSecretsOnceAndAtRandom(@TempDir Path first, @TempDir Path second) {
    String keys = Tools.run("deploy/demo/new-secrets", first.toString());
    assertThat(Tools.run("deploy/demo/new-secrets", first.toString())).isEqualTo(keys);
    assertThat(Tools.run("deploy/demo/new-secrets", second.toString())).isNotEqualTo(keys);
  }

  @Test
  void deliversThroughItsOneAddress() throws IOException, SQLException {
    try (DemoSystem system = new DemoSystem("compose")) {
      Sandbox sandbox = system.sandbox;
      Path volumes = sandbox.folder("volumes");
      Tools.run("deploy/demo/new-secrets", volumes.toString());
      Function<String, Map<String, String>> secret =
          name -> Sources.variables(Sources.text(volumes.resolve(name + "/secrets.env")));
      system.startStores(secret.apply("postgres-secrets"));

      Container simulator = container("simulator", sandbox);
      sandbox.start(simulator);
      sandbox.awaitReady(simulator);
      List<Container> services = new ArrayList<>();
      for (Service service : Service.values()) {
        Container container = container(service.module(), sandbox);
        sandbox.start(container);
        services.add(container);
      }
      startFrontDoor(sandbox);
      services.forEach(sandbox::awaitReady);

      Api frontDoor = sandbox.api("front-door", 8080);
      system.assertDelivers(path -> frontDoor, secret.apply("belfry-keys"));
      for (Service service : Service.values()) {
        assertRoutes(sandbox.api(service.module(), 8080), frontDoor);
      }
    }
  }

  /** With no credentials, each route answers through the front door as its own service does. */
  private static void assertRoutes(Api service, Api frontDoor) {
    JsonNode paths = service.get("/q/openapi").expect(200).path("paths");
    assertThat(paths).isNotEmpty();
    paths.forEachEntry(
        (template, operations) -> {
          String path = template.replaceAll("\\{\\w+}", "x");
          assertThat(frontDoor.get(path).text()).as(path).isEqualTo(service.get(path).text());
        });
  }

  private static Container container(String name, Sandbox sandbox) throws IOException {
    JsonNode service = SERVICES.path(name);
    List<String> command = new ArrayList<>(Sources.texts(service.path("entrypoint")));
    command.addAll(Sources.texts(service.path("command")));
    Map<String, String> environment = new HashMap<>();
    service.path("environment").forEachEntry((key, value) -> environment.put(key, value.asText()));
    Map<String, Path> mounts = new HashMap<>();
    for (String mount : Sources.texts(service.path("volumes"))) {
      String[] parts = mount.split(":", 3);
      mounts.put(
          parts[1],
          mount.startsWith("/") ? Path.of(parts[0]) : sandbox.folder("volumes/" + parts[0]));
    }
    List<String> check = Sources.texts(service.at("/healthcheck/test"));
    return new Container(name, command, environment, mounts, check.subList(1, check.size()));
  }

  private static void startFrontDoor(Sandbox sandbox) throws IOException {
    String site =
        Sources.text("deploy/compose/nginx.conf")
            .replace("listen 8080", "listen " + sandbox.address("front-door") + ":8080")
            .replaceAll("resolver .*", "");
    for (Service service : Service.values()) {
      site = site.replace(service.module(), sandbox.address(service.module()));
    }
    Path folder = sandbox.folder("nginx");
    String scratch =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + kind + ";")
            .collect(joining(" "));
    Files.writeString(
        folder.resolve("nginx.conf"),
        "daemon off; master_process off; pid pid; events {} http { " + scratch + "\n" + site + "}");
    sandbox.start(
        "front-door",
        new ProcessBuilder("nginx", "-e", "stderr", "-p", folder + "/", "-c", "nginx.conf"));
  }
}
