package dev.belfry.system.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.stores.Child;
import dev.belfry.stores.Folders;
import dev.belfry.stores.Ports;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs containers without a container engine. Each is a process with a folder for its root, which
 * holds only what the image and its mounts give it, and a loopback address for its host name. Its
 * paths and hosts are rewritten to those; its ports and all other settings stay as written.
 */
final class Sandbox implements AutoCloseable {
  private static final Pattern OWN_PATH =
      Pattern.compile("(?<![\\w/.*])/(etc/belfry|opt/belfry|var/lib/simulator|secrets)\\b");
  private static final String FRUGAL =
      "-XX:TieredStopAtLevel=1 -XX:-UseParallelGC -XX:+UseSerialGC";

  private final Path folder;
  private final String subnet = "127.77." + Ports.free() % 250 + ".";
  private final List<String> hosts = new ArrayList<>();
  private final Map<String, String> rewrites = new LinkedHashMap<>();
  private final Map<String, Child> running = new LinkedHashMap<>();

  Sandbox(String name) throws IOException {
    folder = Checkout.root().resolve("testing/system-tests/target/instances/" + name);
    Folders.delete(folder);
    Files.createDirectories(folder);
  }

  /** A folder that is made if it is missing. */
  Path folder(String name) throws IOException {
    return Files.createDirectories(folder.resolve(name));
  }

  String address(String host) {
    if (!hosts.contains(host)) {
      hosts.add(host);
    }
    return subnet + (hosts.indexOf(host) + 1);
  }

  /** Puts something of this test's in the place of an address in the settings. */
  void rewrite(String pattern, String replacement) {
    rewrites.put(pattern, replacement);
  }

  Api api(String host, int port) {
    return Api.of("http://" + address(host) + ":" + port);
  }

  void start(Container container) throws IOException {
    Map<String, Path> files = new TreeMap<>(Image.files());
    files.putAll(container.mounts());
    for (Map.Entry<String, Path> file : files.entrySet()) {
      place(container, file.getValue(), root(container).resolve(file.getKey().substring(1)));
    }
    start(container.name(), program(container, container.command()));
  }

  void start(String name, ProcessBuilder program) {
    program.redirectError(Redirect.appendTo(folder.resolve(name + ".log").toFile()));
    running.put(name, Child.start(program, Child.Signal.TERM));
  }

  void awaitReady(Container container) {
    Waiting.patiently()
        .atMost(Duration.ofSeconds(150))
        .pollInterval(Duration.ofMillis(500))
        .failFast(
            () ->
                assertThat(running.get(container.name()).alive())
                    .as(log(container.name()))
                    .isTrue())
        .untilAsserted(() -> Tools.run(program(container, container.probe())));
  }

  String log(String name) {
    return Sources.text(folder.resolve(name + ".log"));
  }

  @Override
  public void close() {
    running.values().forEach(child -> child.signal(Child.Signal.TERM));
    running.values().forEach(child -> child.stop(Child.Signal.TERM, Duration.ofSeconds(30)));
  }

  private ProcessBuilder program(Container container, List<String> command) {
    ProcessBuilder program =
        new ProcessBuilder(command.stream().map(word -> rewritten(container, word)).toList());
    Map<String, String> variables = new HashMap<>(Image.environment());
    variables.putAll(container.environment());
    variables.replaceAll((name, value) -> rewritten(container, value));
    Path java = Path.of(System.getProperty("java.home"), "bin");
    program.environment().clear();
    program.environment().put("PATH", java + ":" + System.getenv("PATH"));
    program.environment().put("BELFRY_JAVA_OPTS", FRUGAL);
    program.environment().putAll(variables);
    return program.directory(root(container).toFile());
  }

  /** Scripts and settings are rewritten; all else is linked, so that containers can share it. */
  private void place(Container container, Path source, Path target) throws IOException {
    assertThat(source).as("%s of %s", target.getFileName(), container.name()).exists();
    Files.createDirectories(target.getParent());
    if (Files.isDirectory(source) || source.toString().endsWith(".jar")) {
      Files.createSymbolicLink(target, source);
    } else {
      Files.copy(source, target, StandardCopyOption.COPY_ATTRIBUTES);
      Files.writeString(target, rewritten(container, Files.readString(source)));
    }
  }

  private String rewritten(Container container, String text) {
    String own = address(container.name());
    String result =
        OWN_PATH
            .matcher(text)
            .replaceAll(Matcher.quoteReplacement(root(container).toString()) + "$0")
            .replace("0.0.0.0", own)
            .replace("127.0.0.1:9000", own + ":9000");
    for (Map.Entry<String, String> rewrite : rewrites.entrySet()) {
      result = result.replaceAll(rewrite.getKey(), Matcher.quoteReplacement(rewrite.getValue()));
    }
    return result;
  }

  private Path root(Container container) {
    return folder.resolve("roots").resolve(container.name());
  }
}
