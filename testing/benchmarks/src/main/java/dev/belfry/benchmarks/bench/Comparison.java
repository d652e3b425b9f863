package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.Pace;
import dev.belfry.testbed.Build;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures today's build and another on the same load and sink. Both run throughout and take their
 * rounds in turn, so that the machine's drift falls on both alike.
 */
final class Comparison {
  private static final int WARM_UPS = 3;
  private static final int WATCHED_SECONDS = 10;
  private static final int SETTLING_SECONDS = 15;

  private final Rig rig;

  private interface Round {
    void take(Contender contender) throws Exception;
  }

  Comparison(Rig rig) {
    this.rig = rig;
  }

  void measure(Build other, Figures ofOther, Figures ofToday) throws Exception {
    try (Contender old = new Contender(rig, other, "other", ofOther);
        Contender today = new Contender(rig, Build.today(), "today", ofToday)) {
      List<Contender> both = List.of(old, today);
      alternate(both, rig.rounds, Contender::restart);
      alternate(both, 1, Contender::populate);
      alternate(both, WARM_UPS, Contender::warmUp);
      alternate(both, 1, Contender::tidy);
      alternate(both, rig.rounds, Contender::events);

      alternate(both, 1, Contender::tidy);
      watch(both, Measure.IDLE);

      alternate(List.of(today), rig.rounds, Contender::eventsThroughBacklog);

      rig.progress.say("Stopping PostgreSQL, and leaving records on every topic");
      List<WaitingRecords> waiting = both.stream().map(Contender::pause).toList();

      watch(both, Measure.PAUSED);
      waiting.forEach(WaitingRecords::checkStillWaiting);
    }
  }

  /** Whoever went last goes first in the next round, which cancels a steady drift. */
  private static void alternate(List<Contender> contenders, int rounds, Round round)
      throws Exception {
    List<Contender> order = new ArrayList<>(contenders);
    for (int at = 0; at < rounds; at++) {
      for (Contender contender : order) {
        round.take(contender);
      }
      Collections.reverse(order);
    }
  }

  /** Notes the share of a core that each uses while it is left alone. */
  private void watch(List<Contender> both, Measure measure) {
    // The compiler is still catching up with the last load, and stages that pause first fill up.
    new Pace(1).turn(SETTLING_SECONDS);
    Cpu.awaitLull();
    for (int at = 0; at < rig.rounds; at++) {
      long began = System.nanoTime();
      Map<Contender, Long> before = new LinkedHashMap<>();
      both.forEach(contender -> before.put(contender, contender.cpuMicros()));
      new Pace(1).turn(WATCHED_SECONDS);
      double micros = (System.nanoTime() - began) / 1e3;
      before.forEach(
          (contender, used) ->
              contender.note(measure, 100 * (contender.cpuMicros() - used) / micros));
    }
  }
}
