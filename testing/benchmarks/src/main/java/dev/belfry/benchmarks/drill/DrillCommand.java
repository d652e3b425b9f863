package dev.belfry.benchmarks.drill;

import static java.util.Objects.requireNonNull;

import dev.belfry.benchmarks.OtherBuild;
import dev.belfry.benchmarks.Progress;
import dev.belfry.stores.Folders;
import dev.belfry.testbed.Build;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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
      names = "--from",
      paramLabel = "COMMIT|FOLDER",
      description =
          "In place of the faults, a rolling update from that commit or built checkout to today's build.")
  @Nullable String from;

  @Option(
      names = "--per-second",
      description = "The load during a rolling update (${DEFAULT-VALUE}).")
  int perSecond = 300;

  @Spec @Nullable CommandSpec spec;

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
    if (perSecond < 50 || perSecond > 1000) {
      System.err.println("--per-second must be from 50 to 1,000");
      return 2;
    }
    CommandLine command = requireNonNull(spec).commandLine();
    Predicate<String> given = command.getParseResult()::hasMatchedOption;
    if (from == null ? given.test("--per-second") : plantLoss || given.test("--notifications")) {
      System.err.println(
          "--from goes with --per-second, and not with --notifications or --plant-loss");
      return 2;
    }
    Build old = from == null ? null : OtherBuild.named(from, command);
    Path folder = Files.createTempDirectory("belfry-drill");
    Progress progress = new Progress();
    progress.say("Starting the services; their logs are in %s", folder);
    Tally tally =
        old == null
            ? new Drill(Plan.of(notifications, seed), progress).run(folder, plantLoss)
            : new RollingUpdate(old, perSecond, seed, progress).run(folder);
    System.out.print(tally.text());
    if (tally.passed()) {
      Folders.delete(folder);
    }
    return tally.passed() ? 0 : 1;
  }
}
