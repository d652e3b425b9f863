package dev.belfry.benchmarks.bench;

import dev.belfry.contract.Provider;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;

/** The measurements on the dispatch service, with the other services stopped. */
final class DispatchRun {
  private final Rig rig;

  private interface Rounds {
    void take(ReadyDeliveries deliveries) throws Exception;
  }

  DispatchRun(Rig rig) {
    this.rig = rig;
  }

  void apns() throws Exception {
    alone("apns", this::apnsRounds);
  }

  void fcm() throws Exception {
    alone("fcm", this::fcmRounds);
    try (BareFirebase firebase = new BareFirebase(rig)) {
      rig.measure(Measure.SEND_EACH, () -> rig.withSlowSink(firebase::perSecond));
    }
  }

  /**
   * A shared machine's speed drifts within a minute, so these short rounds take turns with pushy's.
   */
  private void apnsRounds(ReadyDeliveries deliveries) throws Exception {
    Rig.Round round = () -> deliveries.perSecond(Provider.APNS, rig.users * 2);
    try (BarePushy pushy = new BarePushy(rig)) {
      for (int at = 0; at < 3; at++) {
        rig.warmUp(Measure.DISPATCH_APNS, round);
        rig.warmUp(Measure.DISPATCH_APNS, round);
        rig.warmUp(Measure.PUSHY_BESIDE_DISPATCH, pushy::perSecond);
      }
      for (int at = 0; at < rig.rounds; at++) {
        rig.note(Measure.DISPATCH_APNS, round.take());
        Cpu.awaitLull();
        rig.note(Measure.PUSHY_BESIDE_DISPATCH, pushy.perSecond());
      }
    }
  }

  private void fcmRounds(ReadyDeliveries deliveries) throws Exception {
    Rig.Round round = () -> rig.withSlowSink(() -> deliveries.perSecond(Provider.FCM, rig.users));
    rig.warmUp(Measure.DISPATCH_FCM, round);
    rig.measure(Measure.DISPATCH_FCM, round);
  }

  private void alone(String name, Rounds rounds) throws Exception {
    rig.progress.say("Starting the dispatch service");
    try (Fleet fleet = SplitRun.start(rig, name);
        Broker broker = new Broker(fleet.kafka().bootstrapServers());
        ReadyDeliveries deliveries = new ReadyDeliveries(rig, broker)) {
      fleet.all().stream()
          .filter(other -> other.service() != Service.DISPATCH)
          .forEach(Replica::stop);
      rounds.take(deliveries);
    }
  }
}
