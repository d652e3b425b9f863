package dev.belfry.benchmarks.bench;

import java.util.Locale;

/** What can be measured by itself. */
enum Part {
  EVENTS,
  SLOW_SINK,
  LATENCY,
  REGISTRATIONS,
  BROADCAST,
  BACKLOG,
  SPLIT,
  DISPATCH,
  FAIRNESS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
