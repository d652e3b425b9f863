package dev.belfry.standalone;

import dev.belfry.settings.BadSetting;
import dev.belfry.simulator.SimulatorCommand;
import dev.belfry.standalone.deadletters.DeadLettersCommand;
import dev.belfry.standalone.demo.DemoCommand;
import dev.belfry.standalone.devices.ImportCommand;
import dev.belfry.standalone.doctor.DoctorCommand;
import dev.belfry.standalone.exit.Exit;
import dev.belfry.standalone.exit.Failure;
import dev.belfry.standalone.send.SendCommand;
import dev.belfry.standalone.status.StatusCommand;
import dev.belfry.standalone.up.UpCommand;
import dev.belfry.standalone.vapid.VapidKeysCommand;
import dev.belfry.stores.CannotStart;
import io.quarkus.bootstrap.logging.InitialConfigurator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.logging.ConsoleHandler;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jboss.logmanager.formatters.PatternFormatter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line. Only {@code up} starts Quarkus, so the other commands start quickly. */
@Command(
    name = "belfry",
    description = "A self-hosted push notification platform.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      UpCommand.class,
      DemoCommand.class,
      SendCommand.class,
      StatusCommand.class,
      DeadLettersCommand.class,
      DoctorCommand.class,
      ImportCommand.class,
      VapidKeysCommand.class,
    })
public final class BelfryCommand {
  private static final String FOOTER =
      """
        service       Runs one service by name.
        bench         Measures throughput and latency (in a checkout).
        drill         Runs the fault drill (in a checkout).

      Each command takes --help. Exit codes:
      """;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 200,
      description = "Shows this help.")
  boolean help;

  public static void main(String[] arguments) {
    logWarningsOnly();
    CommandLine line = new CommandLine(new BelfryCommand());
    // The simulator has a --help of its own, which the inherited one would clash with.
    if (arguments.length > 0 && arguments[0].equals("simulator")) {
      SimulatorCommand.main(Arrays.copyOfRange(arguments, 1, arguments.length));
    }
    line.getCommandSpec()
        .usageMessage()
        .footer(
            ("  simulator     Runs the stand-ins for the providers alone.\n"
                    + FOOTER
                    + Exit.table())
                .lines()
                .toArray(String[]::new));
    System.exit(
        line.setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler((thrown, command, parsed) -> report(thrown, command))
            .execute(arguments));
  }

  private static int report(Exception thrown, CommandLine command) throws Exception {
    Exit exit;
    if (thrown instanceof Failure failure) {
      exit = failure.exit();
    } else if (thrown instanceof BadSetting) {
      exit = Exit.BAD_INPUT;
    } else if (thrown instanceof CannotStart) {
      exit = Exit.CANNOT_START;
    } else if (thrown instanceof UncheckedIOException || thrown instanceof IOException) {
      exit = Exit.FAILED;
    } else {
      throw thrown;
    }
    String name = command.getCommandSpec().qualifiedName();
    System.err.println(name + ": " + thrown.getMessage());
    return exit.code();
  }

  /**
   * Until Quarkus starts, if it ever does, its log manager would queue every line at every level.
   */
  private static void logWarningsOnly() {
    Handler console = new ConsoleHandler();
    console.setFormatter(new PatternFormatter("%d{HH:mm:ss.SSS} %-5p [%c{1}] %s%e%n"));
    InitialConfigurator.DELAYED_HANDLER.setHandlers(new Handler[] {console});
    Logger.getLogger("").setLevel(Level.WARNING);
    for (String talkative : List.of("kafka", "org.apache.kafka", "state.change.logger")) {
      Logger.getLogger(talkative).setLevel(Level.SEVERE);
    }
    // On a busy machine it reports each late heartbeat of the one broker, which then tries again.
    Logger.getLogger("org.apache.kafka.controller.ReplicationControlManager").setLevel(Level.OFF);
  }
}
