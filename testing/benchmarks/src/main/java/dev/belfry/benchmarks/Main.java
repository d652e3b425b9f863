package dev.belfry.benchmarks;

import dev.belfry.benchmarks.bench.BenchCommand;
import dev.belfry.benchmarks.drill.DrillCommand;
import picocli.CommandLine;

/** What {@code ./belfry bench} and {@code ./belfry drill} run. */
@CommandLine.Command(
    name = "belfry",
    subcommands = {BenchCommand.class, DrillCommand.class})
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }
}
