package dev.belfry.benchmarks.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Every round's value of every measure. */
final class Figures {
  private final Map<Measure, List<Double>> rounds = new EnumMap<>(Measure.class);

  void add(Measure measure, double value) {
    rounds.computeIfAbsent(measure, first -> new ArrayList<>()).add(value);
  }

  List<Double> rounds(Measure measure) {
    return rounds.getOrDefault(measure, List.of());
  }

  /** Not a number if it was not taken. */
  double median(Measure measure) {
    double[] sorted = rounds(measure).stream().mapToDouble(Double::doubleValue).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
