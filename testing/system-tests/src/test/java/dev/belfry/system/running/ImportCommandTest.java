package dev.belfry.system.running;

import static dev.belfry.system.running.Commands.assertFails;
import static dev.belfry.system.running.Commands.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Cli;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SystemTest
class ImportCommandTest {
  @TempDir Path folder;

  @Test
  void aDryRunChangesNothingAndTheRealOneReportsEachRefusedRow(Belfry belfry) throws IOException {
    String user = Names.unique("user");
    String csv =
        "Kunde;Push ID\r\n%1$s;%2$s\r\n%1$s;1.23E+63\r\n"
            .formatted(user, belfry.simulator().apns().newToken());
    Path file = Files.writeString(folder.resolve("geräte.csv"), csv, StandardCharsets.UTF_16);
    List<String> command =
        List.of(
            "import",
            file.toString(),
            "--column=user:Kunde",
            "--column=token=Push ID",
            "--provider=apns");
    AppClient app = belfry.app(Commands.APP);

    Cli.Result dry =
        Commands.against(belfry)
            .call(Stream.concat(command.stream(), Stream.of("--dry-run")).toArray(String[]::new));
    assertThat(dry.out()).contains("1 created", "dry run");
    assertThat(app.items("/v1/devices?user=" + user)).isEmpty();

    Cli.Result real = Commands.against(belfry).call(command.toArray(String[]::new));
    assertThat(real.exit()).isEqualTo(1);
    assertThat(real.out())
        .contains("Line 3 is refused: ", "token from Push ID", "1 created", "1 refused");
    assertThat(real.err()).contains("] 100%");
    assertThat(app.items("/v1/devices?user=" + user)).hasSize(1);
  }

  @Test
  void standardInputAndTheRawReport(Belfry belfry) {
    String row =
        "{\"user\": \"ada\", \"provider\": \"fcm\", \"token\": \"%s\"}\n"
            .formatted(belfry.simulator().fcm().newToken());

    String report = output(Commands.against(belfry).feed(row, "import", "-", "--json"));

    assertThat(Documents.json(report).path("created").asInt()).isEqualTo(1);
  }

  @Test
  void aFileThatCannotBeUsedIsExit2(Belfry belfry) throws IOException {
    Cli cli = Commands.against(belfry);
    // Belfry refuses it while most of it is still to be sent.
    Path large =
        Files.writeString(folder.resolve("other.csv"), "a,b\n" + "1,2\n".repeat(5_000_000));

    assertFails(cli.call("import", large.toString()), 2, "token", "HTTP 400");
    assertFails(cli.call("import", "missing.csv"), 2, "missing.csv does not exist");
  }
}
