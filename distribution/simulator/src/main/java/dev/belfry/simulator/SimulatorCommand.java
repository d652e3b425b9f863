package dev.belfry.simulator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.simulator.credentials.StateFile;
import dev.belfry.simulator.wire.Json;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the simulator as a program of its own, until it is stopped. */
@Command(
    name = "belfry-simulator",
    description = "Stands in for APNs, FCM, Expo, Web Push and Twilio.",
    showDefaultValues = true,
    sortOptions = false)
public final class SimulatorCommand implements Callable<Integer> {
  @Option(names = "--dir", description = "Where credentials and belfry.yaml are written.")
  Path directory = Path.of(".belfry-simulator");

  @Option(names = "--bind", description = "The address to listen on.")
  String bindAddress = SimulatorOptions.LOOPBACK;

  @Option(names = "--host", description = "The name by which clients reach it.")
  String host = SimulatorOptions.LOOPBACK;

  @Option(names = "--other-host", split = ",", description = "More names for its certificate.")
  List<String> otherHosts = new ArrayList<>();

  @Option(names = "--port", description = "The first of seven ports in a row; 0 takes free ones.")
  int firstPort;

  @Option(
      names = "--app",
      split = ",",
      defaultValue = "demo",
      description = "Apps to make credentials for.")
  List<String> apps = new ArrayList<>();

  @Option(names = "--keep", description = "How many requests to remember.")
  int keep = SimulatorOptions.USUAL_KEEP;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Spec @Nullable CommandSpec spec;

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new SimulatorCommand())
        .setExecutionExceptionHandler(
            (failure, command, unused) -> {
              command
                  .getErr()
                  .println(requireNonNullElse(failure.getMessage(), failure.toString()));
              return 1;
            });
  }

  @Override
  public Integer call() {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    try (var simulator =
        Simulator.start(
            new SimulatorOptions(directory, bindAddress, host, otherHosts, firstPort, keep))) {
      Map<String, Object> settings = new TreeMap<>();
      apps.forEach(app -> settings.put(app, simulator.app(app).settings()));
      Path file = directory.resolve("belfry.yaml");
      // JSON is YAML too.
      StateFile.write(
          file, Json.of(Map.of("belfry", Map.of("apps", settings))).toPrettyString() + "\n");
      for (Port port : Port.values()) {
        out.printf("%-13s %s%n", port.label(), simulator.url(port));
      }
      out.println("The simulator is ready. Belfry's provider settings are in " + file);
      out.flush();
      new CountDownLatch(1).await();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }
}
