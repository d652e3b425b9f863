package dev.belfry.benchmarks.bench;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** The measurements on one process per service, each with a small heap. */
final class SplitRun {
  static final int HEAP_MB = 256;

  private final Rig rig;

  SplitRun(Rig rig) {
    this.rig = rig;
  }

  static Fleet start(Rig rig, String name) {
    return Fleet.start(
        rig.setup(name).jvm("-Xmx" + HEAP_MB + "m", "-XX:+ExitOnOutOfMemoryError"), 1);
  }

  void measure(Set<Part> parts) throws Exception {
    if (Collections.disjoint(parts, EnumSet.range(Part.BACKLOG, Part.SPLIT))) {
      return;
    }
    rig.progress.say("Starting one process per service");
    try (Fleet fleet = start(rig, "split");
        Backend backend = new Backend(rig, fleet)) {
      Population population = new Population(rig, fleet);
      if (parts.contains(Part.BACKLOG)) {
        population.growTo(rig.users * Rig.LARGE);
        backlog(fleet, backend);
      }
      if (parts.contains(Part.SPLIT)) {
        population.growTo(rig.users);
        events(fleet, backend);
      }
    }
  }

  private void backlog(Fleet fleet, Backend backend) throws InterruptedException {
    int count = rig.users * Rig.LARGE;
    fleet.all().forEach(Replica::stop);
    AtomicLong began = new AtomicLong();
    backend.events(
        count,
        () -> {
          rig.progress.say("Starting the services on a backlog of %,d", count);
          began.set(System.nanoTime());
          fleet.all().forEach(Replica::start);
        });
    double rate = Rig.perSecond(count, began.get());
    for (Replica replica : fleet.all()) {
      if (!replica.running() || replica.log().contains("OutOfMemoryError")) {
        throw new IllegalStateException("A service did not survive the backlog:\n" + replica.log());
      }
    }
    rig.note(Measure.BACKLOG, rate);
  }

  private void events(Fleet fleet, Backend backend) throws Exception {
    rig.warmUp(Measure.EVENTS_SPLIT, () -> backend.events(rig.users));
    for (int at = 0; at < rig.rounds; at++) {
      Map<Measure, Long> before = cpuMicros(fleet);
      rig.note(Measure.EVENTS_SPLIT, backend.events(rig.users));
      cpuMicros(fleet)
          .forEach(
              (measure, after) ->
                  rig.note(
                      measure, (after - before.getOrDefault(measure, 0L)) / (double) rig.users));
    }
  }

  private Map<Measure, Long> cpuMicros(Fleet fleet) {
    Map<Measure, Long> micros = new EnumMap<>(Measure.class);
    Map.of(
            Measure.CPU_GATEWAY, Service.GATEWAY,
            Measure.CPU_TOKEN, Service.TOKEN,
            Measure.CPU_PREFERENCE, Service.PREFERENCE,
            Measure.CPU_DISPATCH, Service.DISPATCH)
        .forEach(
            (measure, service) ->
                micros.put(measure, Cpu.microsOfTree(fleet.replica(service, 0).pid())));
    micros.put(Measure.CPU_POSTGRES, Cpu.microsOfChildren("postgres"));
    micros.put(Measure.CPU_REDIS, Cpu.microsOfChildren("redis"));
    // A fleet's broker runs in this JVM.
    long sink = rig.sink.cpu().toNanos() / 1000;
    micros.put(Measure.CPU_SINK, sink);
    micros.put(Measure.CPU_KAFKA, Cpu.microsOfSelf() - sink);
    return micros;
  }
}
