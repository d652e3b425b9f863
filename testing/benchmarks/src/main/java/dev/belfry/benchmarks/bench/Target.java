package dev.belfry.benchmarks.bench;

import java.util.List;

/**
 * A ratio of two measures, and what it has to be. An aim below the requirement means "at most".
 *
 * @param orUnder a measure below this holds whatever the ratio; 0 if there is no such value
 */
record Target(
    String label, Measure measure, Measure against, double required, double aim, double orUnder) {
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
              1.1),
          fair("floods", Measure.P99_IN_FLOOD),
          fair("floods over HTTP", Measure.P99_IN_HTTP_FLOOD),
          fair("has a stalled provider", Measure.P99_IN_STALL),
          fair("sends 500 KB to 100 users", Measure.P99_IN_LARGE),
          fair("fills its costliest template", Measure.P99_IN_TEMPLATES));

  Target(String label, Measure measure, Measure against, double required, double aim) {
    this(label, measure, against, required, aim, 0);
  }

  private static Target fair(String trouble, Measure p99) {
    return new Target(
        "bank's p99 while shop " + trouble + ", against idle", p99, Measure.P99_ALONE, 5, 2, 250);
  }

  boolean atMost() {
    return aim < required;
  }

  /** Not a number unless both were taken. */
  double ratio(Figures figures) {
    return figures.median(measure) / figures.median(against);
  }

  boolean missedBy(Figures figures) {
    if (figures.median(measure) < orUnder) {
      return false;
    }
    return atMost() ? ratio(figures) > required : ratio(figures) < required;
  }
}
