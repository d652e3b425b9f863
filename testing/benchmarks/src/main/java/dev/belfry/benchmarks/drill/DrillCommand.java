package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Progress;
import dev.belfry.stores.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the drill and prints the reconciliation. */
@Command(
    name = "drill",
    description =
        "Kills services, restarts stores and breaks providers under load, on loopback. Exits with 1 if anything is lost or unexplained.")
public final class DrillCommand implements Callable<Integer> {
  @Option(names = "--notifications", description = "How many to publish (${DEFAULT-VALUE}).")
  int notifications = 100_000;

  @Option(
      names = "--seed",
      description = "Picks the load, the order of the faults and their victims (${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(
      names = "--plant-loss",
      description =
          "In place of the faults, destroys records that wait in Kafka. The drill must then fail.")
  boolean plantLoss;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  @Override
  public Integer call() throws Exception {
    if (notifications < 1000 || notifications > 1_000_000) {
      System.err.println("--notifications must be from 1,000 to 1,000,000");
      return 2;
    }
    Path folder = Files.createTempDirectory("belfry-drill");
    Progress progress = new Progress();
    progress.say("Starting two replicas of each service; their logs are in %s", folder);
    Tally tally = new Drill(Plan.of(notifications, seed), progress).run(folder, plantLoss);
    System.out.print(tally.text());
    if (tally.passed()) {
      Folders.delete(folder);
    }
    return tally.passed() ? 0 : 1;
  }
}
