package dev.belfry.system.docs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.DemoTest;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's calls of the API, in the page's order, against a newcomer's instance. */
@DemoTest
@Tag("outside")
class ShellExamplesTest {
  static Stream<Manual> pagesWithCalls() throws IOException {
    return Manual.pages().stream().filter(page -> !script(page).isEmpty());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pagesWithCalls")
  void theCallsSucceed(Manual page, Belfry belfry, @TempDir Path folder) throws Exception {
    Path output = folder.resolve("output");
    Files.createSymbolicLink(folder.resolve("belfry"), Checkout.root().resolve("belfry"));
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-eu", "-o", "pipefail", "-c", script(page))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "BELFRY_URL", belfry.url(),
                "BELFRY_KEY", belfry.app("demo").key(),
                "BELFRY_ADMIN_KEY", belfry.adminKey(),
                "BELFRY_NO_BUILD", "1"));

    Process run = shell.start();
    try {
      assertThat(run.waitFor(2, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(run.exitValue())
          .as("its exit code, after %s", Files.readString(output, ISO_8859_1))
          .isZero();
    } finally {
      run.descendants().forEach(ProcessHandle::destroyForcibly);
      run.destroyForcibly();
    }
  }

  private static String script(Manual page) {
    return page.blocks("sh").stream()
        .filter(block -> block.contains("$BELFRY_URL"))
        .collect(joining());
  }
}
