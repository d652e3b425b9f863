package dev.belfry.system.running;

import static dev.belfry.system.running.Commands.assertFails;
import static dev.belfry.system.running.Commands.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.stores.Ports;
import dev.belfry.testbed.Checkout;
import dev.belfry.testbed.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What the command line does with no instance. */
class UsageTest {
  private static final List<String> COMMANDS =
      List.of(
          "up",
          "demo",
          "send",
          "status",
          "dead-letters",
          "doctor",
          "import",
          "vapid-keys",
          "service",
          "simulator");

  @Test
  void helpNamesEveryCommandAndExitCode() {
    String help = output(Cli.run("--help"));

    assertThat(COMMANDS).allMatch(command -> help.contains("\n  " + command + " "));
    assertThat(help).contains("bench", "drill", "4  No running Belfry answered");
  }

  @ParameterizedTest
  @FieldSource("COMMANDS")
  void everyOptionIsInTheManual(String command) throws IOException {
    String help = output(Cli.run(command, "--help"));
    StringBuilder manual = new StringBuilder();
    for (String page : List.of("cli.md", "running.md", "simulator.md")) {
      manual.append(Files.readString(Checkout.root().resolve("docs").resolve(page)));
    }

    assertThat(help).startsWith("Usage: belfry");
    assertThat(Pattern.compile("--[a-z-]+").matcher(help).results().map(MatchResult::group))
        .allMatch(option -> manual.indexOf("`" + option) >= 0);
  }

  @Test
  void aWrongCommandOrOptionIsExit2() {
    assertFails(Cli.run("sned"), 2, "sned", "send");
    assertFails(Cli.run("up", "--port", "eighty"), 2, "--port");
    assertFails(Cli.run("service", "nope"), 2, "gateway-service");
    assertFails(Cli.run("status", "--url=localhost:8080", "--key=k"), 2, "--url must look like");
  }

  @Test
  void noInstanceIsExit4() {
    assertFails(Cli.run("status"), 4, "No Belfry runs in", "belfry up");
    String nowhere = "http://127.0.0.1:" + Ports.free();
    assertFails(Cli.run("status", "--url", nowhere, "--key=k"), 4, "Nothing answers at " + nowhere);
  }
}
