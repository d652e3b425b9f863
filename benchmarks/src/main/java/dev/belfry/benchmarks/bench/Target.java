package dev.belfry.benchmarks.bench;

import java.util.List;

/** A ratio of two measures, and what it has to be. An aim below the requirement means "at most". */
record Target(String label, Measure measure, Measure against, double required, double aim) {
  static final List<Target> ALL =
      List.of(
          new Target(
              "Kafka to sink, one user per event, one JVM",
              Measure.EVENTS,
              Measure.PUSHY,
              0.12,
              0.25),
          new Target("One request to everyone", Measure.BROADCAST, Measure.PUSHY, 0.20, 0.40),
          new Target(
              "Dispatch alone, APNs",
              Measure.DISPATCH_APNS,
              Measure.PUSHY_BESIDE_DISPATCH,
              0.40,
              0.70),
          new Target(
              "Dispatch alone, FCM, against sendEach",
              Measure.DISPATCH_FCM,
              Measure.SEND_EACH,
              3,
              8),
          new Target(
              "A 50 ms sink against an instant one",
              Measure.EVENTS_SLOW_SINK,
              Measure.EVENTS,
              0.8,
              0.95),
          new Target(
              "Chat p99 during the broadcast, against idle",
              Measure.P99_IN_BROADCAST,
              Measure.P99_AT_100,
              5,
              2),
          new Target(
              "CPU per push with ten times the devices and history",
              Measure.CPU_LARGE,
              Measure.CPU,
              1.3,
              1.1));

  boolean atMost() {
    return aim < required;
  }

  /** Not a number unless both were taken. */
  double ratio(Figures figures) {
    return figures.median(measure) / figures.median(against);
  }

  boolean missedBy(Figures figures) {
    return atMost() ? ratio(figures) > required : ratio(figures) < required;
  }
}
