package dev.belfry.testbed;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.belfry.contract.Json;
import dev.belfry.simulator.SimulatorOptions;
import dev.belfry.stores.Ports;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How an instance is to be started. Its settings may hold {@code ${port:NAME}} (a free port),
 * {@code ${resource:PATH}} (a file on the class path) and {@code ${folder}}, and {@code
 * ${simulator}} (its control API); an app may list the providers that are {@code simulated}. Keys
 * and secrets that are not given are made.
 */
public final class Setup {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\$\\{(port|resource|folder|simulator):?([^}]*)}");

  private final Path folder;
  private final ObjectNode settings = Json.object();
  private final Map<String, Integer> ports = new ConcurrentHashMap<>();
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> jvmOptions = new ArrayList<>();
  private SimulatorOptions simulator;
  private Path home = Checkout.root();

  private Setup(Path folder) {
    this.folder = folder;
    this.simulator = SimulatorOptions.in(folder.resolve("simulator"));
  }

  /** Everything that the instance writes goes into the folder. */
  public static Setup in(Path folder) {
    return new Setup(folder.toAbsolutePath().normalize());
  }

  /** Adds settings. Lists are united, and a value that contradicts an earlier one is refused. */
  public Setup yaml(String text) {
    String filled =
        PLACEHOLDER
            .matcher(text)
            .replaceAll(match -> Matcher.quoteReplacement(fill(match.group(1), match.group(2))));
    try {
      unite("belfry", settings, new YAMLMapper().readTree(filled).path("belfry"));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("The settings are not YAML: " + e.getMessage(), e);
    }
    return this;
  }

  /** Gives a setting, such as {@code apps.bench.apns.url}, whatever it was before. */
  public Setup set(String name, Object value) {
    sectionOf(name).set(lastWord(name), Json.mapper().valueToTree(value));
    return this;
  }

  /** Gives a setting unless it already has a value. */
  public Setup byDefault(String name, Object value) {
    return sectionOf(name).has(lastWord(name)) ? this : set(name, value);
  }

  public Setup environment(String variable, String value) {
    environment.put(variable, value);
    return this;
  }

  /** Adds options to the JVM of every process, after the product's own. */
  public Setup jvm(String... options) {
    jvmOptions.addAll(List.of(options));
    return this;
  }

  /** Trades top speed for a cheap start, as suits a test. */
  public Setup frugal() {
    return jvm(
        "-XX:TieredStopAtLevel=1",
        "-XX:-UseParallelGC",
        "-XX:+UseSerialGC",
        "-Xmn64m",
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:-BytecodeVerificationRemote");
  }

  public Setup simulator(SimulatorOptions options) {
    simulator = options;
    return this;
  }

  /** Runs the product in that folder, such as an unpacked archive, and not this checkout's. */
  public Setup installedIn(Path home) {
    this.home = home;
    return this;
  }

  /** The port that {@code ${port:NAME}} stands for. */
  public int port(String name) {
    return ports.computeIfAbsent(name, unused -> Ports.free());
  }

  Path folder() {
    return folder;
  }

  ObjectNode settings() {
    return settings;
  }

  SimulatorOptions simulatorOptions() {
    return simulator;
  }

  Cli cli() {
    return Cli.in(home)
        .with(environment)
        .with(Map.of("BELFRY_JAVA_OPTS", String.join(" ", jvmOptions)));
  }

  private String fill(String kind, String name) {
    return switch (kind) {
      case "port" -> Integer.toString(port(name));
      case "resource" -> resource(name).toString();
      case "simulator" -> SettingsFile.SIMULATOR;
      default -> folder.toString();
    };
  }

  private static Path resource(String name) {
    URL found = requireNonNull(Setup.class.getResource("/" + name), "There is no resource " + name);
    try {
      return Path.of(found.toURI());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private ObjectNode sectionOf(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? settings : settings.withObject("/" + name.substring(0, dot).replace('.', '/'));
  }

  private static String lastWord(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private static void unite(String section, ObjectNode into, JsonNode more) {
    for (Map.Entry<String, JsonNode> setting : more.properties()) {
      String name = section + "." + setting.getKey();
      JsonNode value = setting.getValue();
      JsonNode earlier = into.putIfAbsent(setting.getKey(), value);
      if (earlier instanceof ObjectNode inner && value.isObject()) {
        unite(name, inner, value);
      } else if (earlier instanceof ArrayNode list && value instanceof ArrayNode items) {
        list.addAll(items);
      } else if (earlier != null && !earlier.equals(value)) {
        throw new IllegalArgumentException(name + " is given as " + earlier + " and as " + value);
      }
    }
  }
}
