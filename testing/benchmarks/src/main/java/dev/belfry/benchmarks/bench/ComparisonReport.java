package dev.belfry.benchmarks.bench;

import java.util.Collections;
import java.util.List;

/** A {@link Comparison}'s figures as a Markdown table. What was not measured is left out. */
record ComparisonReport(String otherName, Figures other, Figures today) {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  /**
   * A measure, and what today's median must keep to.
   *
   * @param mostTimes its greatest ratio to the other build's
   * @param under its bound, in its own unit
   */
  private record Row(Measure measure, double mostTimes, double under) {}

  private static final List<Row> ROWS =
      List.of(
          new Row(Measure.CPU, 1.1, NO_LIMIT),
          new Row(Measure.EVENTS, NO_LIMIT, NO_LIMIT),
          new Row(Measure.START_UP, 1.3, NO_LIMIT),
          new Row(Measure.MEMORY_AT_START, 1.3, NO_LIMIT),
          new Row(Measure.MEMORY_AFTER_LOAD, 1.3, NO_LIMIT),
          new Row(Measure.IDLE, NO_LIMIT, 10),
          new Row(Measure.PAUSED, NO_LIMIT, 20),
          new Row(Measure.CPU_THROUGH_BACKLOG, NO_LIMIT, NO_LIMIT));

  boolean missed() {
    return ROWS.stream().anyMatch(this::missed);
  }

  String text() {
    StringBuilder text = new StringBuilder("\nMedians, with the lowest and the highest round\n\n");
    text.append(Report.row("Measure", otherName, "Today", "Ratio", "Required", ""));
    text.append("|---|---|---|---|---|---|\n");
    for (Row row : ROWS) {
      if (!today.rounds(row.measure).isEmpty()) {
        String required = requirement(row);
        text.append(
            Report.row(
                row.measure.label,
                spread(other, row.measure),
                spread(today, row.measure),
                Double.isNaN(ratio(row)) ? "" : Report.times(ratio(row)),
                required,
                verdict(row)));
      }
    }
    return text.toString();
  }

  private String verdict(Row row) {
    if (missed(row)) {
      return "MISSED";
    }
    boolean judged =
        row.under != NO_LIMIT || (row.mostTimes != NO_LIMIT && !Double.isNaN(ratio(row)));
    return judged ? "holds" : "";
  }

  private boolean missed(Row row) {
    return ratio(row) > row.mostTimes || today.median(row.measure) >= row.under;
  }

  private double ratio(Row row) {
    return today.median(row.measure) / other.median(row.measure);
  }

  private static String requirement(Row row) {
    if (row.mostTimes != NO_LIMIT) {
      return "at most " + Report.times(row.mostTimes);
    }
    return row.under == NO_LIMIT ? "" : "under " + Report.number(row.under) + row.measure.unit;
  }

  private static String spread(Figures figures, Measure measure) {
    List<Double> rounds = figures.rounds(measure);
    return rounds.isEmpty()
        ? ""
        : "%s%s (%s to %s)"
            .formatted(
                Report.number(figures.median(measure)),
                measure.unit,
                Report.number(Collections.min(rounds)),
                Report.number(Collections.max(rounds)));
  }
}
