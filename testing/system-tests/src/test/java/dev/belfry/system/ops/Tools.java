package dev.belfry.system.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Runs the programs that check the deployment. None of them is asked to reach a server. */
final class Tools {
  private Tools() {}

  /** What the command prints, if it succeeds. It runs at the checkout's root. */
  static String run(String... command) {
    ProcessBuilder program = new ProcessBuilder(command).directory(Checkout.root().toFile());
    program.environment().put("KUBECONFIG", "/dev/null");
    program.environment().put("DOCKER_HOST", "unix:///dev/null");
    return run(program);
  }

  static String run(ProcessBuilder program) {
    try {
      Process process = program.start();
      try {
        CompletableFuture<String> errors =
            CompletableFuture.supplyAsync(
                () -> process.errorReader(UTF_8).lines().collect(joining("\n")),
                task -> new Thread(task).start());
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue())
            .as("%s printed:%n%s%s", program.command(), output, errors.join())
            .isZero();
        return output;
      } finally {
        process.destroy();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot run " + program.command() + "; .ci/run installs it", e);
    }
  }

  /**
   * Google Cloud's kubectl first asks a server which version to be. Where that is the one on the
   * path, this is the newest of the real programs beside it.
   */
  static String kubectl() {
    try {
      Path found = Path.of(run("bash", "-c", "command -v kubectl").strip()).toRealPath();
      try (Stream<Path> beside = Files.list(found.getParent())) {
        return beside
            .filter(file -> file.getFileName().toString().matches("kubectl\\.1\\.\\d\\d"))
            .max(Comparator.naturalOrder())
            .orElse(found)
            .toString();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
