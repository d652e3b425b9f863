package dev.belfry.benchmarks.bench;

import static java.util.Objects.requireNonNull;

import dev.belfry.benchmarks.OtherBuild;
import dev.belfry.benchmarks.avatars.AvatarBenchmark;
import dev.belfry.testbed.Build;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the parts that were asked for, and prints the table. */
@Command(
    name = "bench",
    subcommands = AvatarBenchmark.class,
    description =
        "Measures Belfry against bare client libraries, on loopback. Exits with 3 if a required figure is missed.")
public final class BenchCommand implements Callable<Integer> {
  /** Apart from 1, which a lost or doubled push gives. */
  private static final int MISSED = 3;

  @Parameters(
      paramLabel = "PART",
      description = "Any of: ${COMPLETION-CANDIDATES}. All by default.")
  List<Part> parts = new ArrayList<>();

  @Option(
      names = "--rounds",
      description = "Each figure is the median of this many (${DEFAULT-VALUE}).")
  int rounds = 3;

  @Option(
      names = "--users",
      description =
          "Events in a round; broadcasts and the backlog are ten times that (${DEFAULT-VALUE}).")
  int users = 100_000;

  @Option(
      names = "--jvm",
      description = "An option for Belfry's JVMs, such as --jvm=-XX:StartFlightRecording.")
  List<String> jvm = new ArrayList<>();

  @Option(
      names = "--against",
      paramLabel = "COMMIT|FOLDER",
      description =
          "In place of the parts, compares today's build with that commit or built checkout.")
  @Nullable String against;

  @Spec @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  @Override
  public Integer call() throws Exception {
    if (rounds < 1 || users < 1000 || users > 1_000_000) {
      System.err.println("--rounds must be at least 1, and --users from 1,000 to 1,000,000");
      return 2;
    }
    if (against == null) {
      return measureParts();
    }
    if (!parts.isEmpty()) {
      System.err.println("--against takes no PART");
      return 2;
    }
    return compareWith(OtherBuild.named(against, requireNonNull(spec).commandLine()));
  }

  private int compareWith(Build other) throws Exception {
    ComparisonReport report = new ComparisonReport(other.name(), new Figures(), new Figures());
    try (Rig rig = new Rig(users, rounds, jvm, report.today())) {
      new Comparison(rig).measure(other, report.other(), report.today());
    } finally {
      System.out.print(report.text());
    }
    return report.missed() ? MISSED : 0;
  }

  private int measureParts() throws Exception {
    Set<Part> chosen = parts.isEmpty() ? EnumSet.allOf(Part.class) : EnumSet.copyOf(parts);
    Figures figures = new Figures();
    try (Rig rig = new Rig(users, rounds, jvm, figures)) {
      if (!chosen.equals(Set.of(Part.FAIRNESS))) {
        try (BarePushy pushy = new BarePushy(rig)) {
          rig.warmUp(Measure.PUSHY, pushy::perSecond);
          rig.measure(Measure.PUSHY, pushy::perSecond);
        }
      }
      // Early, since pushy runs in this JVM and is slower once that has served the other loads.
      if (chosen.contains(Part.DISPATCH)) {
        new DispatchRun(rig).apns();
      }
      new OneJvmRun(rig).measure(chosen);
      new SplitRun(rig).measure(chosen);
      if (chosen.contains(Part.DISPATCH)) {
        new DispatchRun(rig).fcm();
      }
      if (chosen.contains(Part.FAIRNESS)) {
        new FairnessRun(rig).measure();
      }
    } finally {
      System.out.print(new Report(figures, users, rounds).text());
    }
    return Target.ALL.stream().anyMatch(target -> target.missedBy(figures)) ? MISSED : 0;
  }
}
