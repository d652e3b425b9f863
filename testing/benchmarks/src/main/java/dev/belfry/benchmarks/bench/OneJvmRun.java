package dev.belfry.benchmarks.bench;

import dev.belfry.testbed.Standalone;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** The measurements on {@code ./belfry up}. Those on small tables come first. */
final class OneJvmRun {
  private static final Duration LATENCY_ROUND = Duration.ofSeconds(10);

  private final Rig rig;

  OneJvmRun(Rig rig) {
    this.rig = rig;
  }

  void measure(Set<Part> parts) throws Exception {
    if (Collections.disjoint(parts, EnumSet.range(Part.EVENTS, Part.BROADCAST))) {
      return;
    }
    rig.progress.say("Starting Belfry in one JVM");
    try (Standalone belfry = Standalone.start(rig.setup("one-jvm"));
        Backend backend = new Backend(rig, belfry)) {
      Population population = new Population(rig, belfry);
      population.growTo(rig.users);
      warmUp(backend);
      forgetWarmUp(belfry, backend);
      events(belfry, backend, Measure.EVENTS, Measure.CPU);
      if (parts.contains(Part.SLOW_SINK)) {
        for (int at = 0; at < rig.rounds; at++) {
          rig.note(Measure.EVENTS_SLOW_SINK, rig.withSlowSink(() -> backend.events(rig.users)));
        }
      }
      if (parts.contains(Part.LATENCY) || parts.contains(Part.BROADCAST)) {
        latency(backend, 1000, Measure.P50_AT_1000, Measure.P99_AT_1000);
        latency(backend, 100, Measure.P50_AT_100, Measure.P99_AT_100);
      }
      if (parts.contains(Part.REGISTRATIONS)) {
        rig.measure(Measure.REGISTRATIONS, population::registrationsPerSecond);
      }
      if (parts.contains(Part.BROADCAST)) {
        population.growTo(rig.users * Rig.LARGE);
        broadcasts(backend);
        events(belfry, backend, Measure.EVENTS_LARGE, Measure.CPU_LARGE);
      }
    }
  }

  /** Each kind of load has the compiler redo some of its work, so events come first and last. */
  private void warmUp(Backend backend) throws Exception {
    Rig.Round events = () -> backend.events(rig.users);
    for (int at = 0; at < 2; at++) {
      rig.warmUp(Measure.EVENTS, events);
      rig.warmUp(Measure.BROADCAST, () -> backend.broadcast(rig.users, () -> {}));
    }
    new Chatter(rig, backend, 1000, LATENCY_ROUND).sortedMillis();
    for (int at = 0; at < 4; at++) {
      rig.warmUp(Measure.EVENTS, events);
    }
  }

  /** Empties the history, so that its size is the benchmark's to set. */
  private static void forgetWarmUp(Standalone belfry, Backend backend) throws SQLException {
    backend.awaitHistory(0);
    try (Connection database = belfry.database();
        Statement statement = database.createStatement()) {
      statement.execute("TRUNCATE gateway.requests");
      statement.execute("TRUNCATE gateway.history");
    }
  }

  private void events(Standalone belfry, Backend backend, Measure rate, Measure cpu)
      throws InterruptedException {

    for (int at = 0; at < rig.rounds; at++) {
      long before = Cpu.microsOfTree(belfry.pid());
      rig.note(rate, backend.events(rig.users));
      rig.note(cpu, (Cpu.microsOfTree(belfry.pid()) - before) / (double) rig.users);
    }
  }

  private void latency(Backend backend, int perSecond, Measure p50, Measure p99)
      throws InterruptedException {
    for (int at = 0; at < rig.rounds; at++) {
      new Chatter(rig, backend, perSecond, LATENCY_ROUND).noteAs(p50, p99);
    }
  }

  /**
   * Broadcasts beside chat messages. Each adds ten times the history that a round of events did.
   */
  private void broadcasts(Backend backend) throws InterruptedException {
    for (int at = 0; at < rig.rounds; at++) {
      Chatter chatter = new Chatter(rig, backend, 100, Duration.ofHours(1));
      try {
        rig.note(Measure.BROADCAST, backend.broadcast(rig.users * Rig.LARGE, chatter::stop));
      } finally {
        chatter.stop();
      }
      chatter.noteAs(Measure.P50_IN_BROADCAST, Measure.P99_IN_BROADCAST);
    }
  }
}
