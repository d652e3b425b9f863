package dev.belfry.benchmarks.bench;

/** A quantity that the benchmark takes. */
enum Measure {
  PUSHY("Bare pushy, 1,000 in flight", "/s"),
  PUSHY_BESIDE_DISPATCH("Bare pushy, between the rounds of dispatch alone", "/s"),
  SEND_EACH("firebase-admin's sendEach, sink answering after 50 ms", "/s"),
  EVENTS("Kafka to sink, one JVM", "/s"),
  EVENTS_SLOW_SINK("Kafka to sink, one JVM, sink answering after 50 ms", "/s"),
  EVENTS_LARGE("Kafka to sink, one JVM, ten times the devices and history", "/s"),
  EVENTS_SPLIT("Kafka to sink, split", "/s"),
  BROADCAST("One request to everyone", "/s"),
  BACKLOG("Draining the backlog, split, from a cold start", "/s"),
  DISPATCH_APNS("Dispatch alone, APNs", "/s"),
  DISPATCH_FCM("Dispatch alone, FCM, sink answering after 50 ms", "/s"),
  REGISTRATIONS("Device registrations over HTTP, 32 clients", "/s"),
  P50_AT_100("Publish to sink at 100/s, p50", " ms"),
  P99_AT_100("Publish to sink at 100/s, p99", " ms"),
  P50_AT_1000("Publish to sink at 1,000/s, p50", " ms"),
  P99_AT_1000("Publish to sink at 1,000/s, p99", " ms"),
  P50_IN_BROADCAST("Publish to sink at 100/s during the broadcast, p50", " ms"),
  P99_IN_BROADCAST("Publish to sink at 100/s during the broadcast, p99", " ms"),
  P99_ALONE("bank's p99 at 100/s, shop idle", " ms"),
  P99_IN_FLOOD("bank's p99, shop flooding the bulk topic", " ms"),
  P99_IN_HTTP_FLOOD("bank's p99, shop flooding over HTTP", " ms"),
  P99_IN_LARGE("bank's p99, shop's large bodies on the bulk topic", " ms"),
  P99_IN_TEMPLATES("bank's p99, shop's costliest template on the bulk topic", " ms"),
  P99_IN_STALL("bank's p99, shop's provider stalled", " ms"),
  P99_IN_SHARED_FLOOD("bank's p99, shop flooding the shared topic", " ms"),
  P99_IN_SHARED_LARGE("bank's p99, shop's large bodies on the shared topic", " ms"),
  P99_IN_SHARED_TEMPLATES("bank's p99, shop's costliest template on the shared topic", " ms"),
  CPU("CPU per push, one JVM and its stores", " µs"),
  CPU_LARGE("CPU per push, one JVM, ten times the devices and history", " µs"),
  CPU_GATEWAY("CPU per push, split: gateway-service", " µs"),
  CPU_TOKEN("CPU per push, split: token-service", " µs"),
  CPU_PREFERENCE("CPU per push, split: preference-service", " µs"),
  CPU_DISPATCH("CPU per push, split: dispatch-service", " µs"),
  CPU_POSTGRES("CPU per push, split: PostgreSQL", " µs"),
  CPU_REDIS("CPU per push, split: Redis", " µs"),
  CPU_KAFKA("CPU per push, split: Kafka and the load's producer", " µs"),
  CPU_SINK("CPU per push, split: the sink", " µs"),
  CPU_THROUGH_BACKLOG("CPU per push that waited in the backlog on disk", " µs"),
  START_UP("Start-up after a clean stop", " s"),
  MEMORY_AT_START("Memory after the start", " MB"),
  MEMORY_AFTER_LOAD("Memory after a round of events", " MB"),
  IDLE("CPU while idle", "% of a core"),
  PAUSED("CPU with every stage paused", "% of a core");

  final String label;
  final String unit;

  Measure(String label, String unit) {
    this.label = label;
    this.unit = unit;
  }
}
