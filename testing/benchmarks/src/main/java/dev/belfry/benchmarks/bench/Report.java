package dev.belfry.benchmarks.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;

/** The figures as Markdown tables. What was not measured is left out. */
record Report(Figures figures, int users, int rounds) {
  String text() {
    StringBuilder text = new StringBuilder();
    text.append(
        String.format(
            Locale.ROOT,
            "%n%,d users, %,d devices in a broadcast, median of %d, %d cores, Java %s%n",
            users,
            users * Rig.LARGE,
            rounds,
            Runtime.getRuntime().availableProcessors(),
            Runtime.version()));
    text.append("\n| Measure | Measured | Required | Aim | |\n|---|---|---|---|---|\n");
    for (Target target : Target.ALL) {
      if (!Double.isNaN(target.ratio(figures))) {
        text.append(
            row(
                target.label(),
                times(target.ratio(figures)),
                requirement(target),
                times(target.aim()),
                target.missedBy(figures) ? "MISSED" : "holds"));
      }
    }
    // A service that ran out of heap would have ended the run before this was taken.
    if (!figures.rounds(Measure.BACKLOG).isEmpty()) {
      text.append(
          row(
              "Draining the backlog, split",
              "drained",
              SplitRun.HEAP_MB + " MB of heap each",
              "",
              "holds"));
    }
    text.append("\n| Figure | Median | Rounds |\n|---|---|---|\n");
    for (Measure measure : Measure.values()) {
      List<Double> taken = figures.rounds(measure);
      if (!taken.isEmpty()) {
        text.append(
            row(
                measure.label,
                number(figures.median(measure)) + measure.unit,
                taken.stream().map(Report::number).collect(joining("; "))));
      }
    }
    return text.toString();
  }

  static String number(double value) {
    return String.format(Locale.ROOT, value < 100 ? "%.1f" : "%,.0f", value);
  }

  private static String requirement(Target target) {
    String ratio = (target.atMost() ? "at most " : "") + times(target.required());
    return target.orUnder() == 0
        ? ratio
        : ratio + ", or under " + number(target.orUnder()) + target.measure().unit;
  }

  static String times(double ratio) {
    return String.format(Locale.ROOT, "%.2f ×", ratio);
  }

  static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
