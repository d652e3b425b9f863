package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.Broker;
import dev.belfry.contract.Provider;
import dev.belfry.kit.Service;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import java.util.function.Function;

/** The measurements on the dispatch service, with the other services stopped. */
final class DispatchRun {

  private final Rig rig;

  DispatchRun(Rig rig) {
    this.rig = rig;
  }

  void apns() throws Exception {
    measure(
        Measure.DISPATCH_APNS,
        5,
        deliveries -> () -> deliveries.perSecond(Provider.APNS, rig.users * 2));
  }

  void fcm() throws Exception {
    measure(
        Measure.DISPATCH_FCM,
        2,
        deliveries -> () -> rig.withSlowSink(() -> deliveries.perSecond(Provider.FCM, rig.users)));
    try (BareFirebase firebase = new BareFirebase(rig)) {
      rig.measure(Measure.SEND_EACH, () -> rig.withSlowSink(firebase::perSecond));
    }
  }

  private void measure(Measure measure, int warmUps, Function<ReadyDeliveries, Rig.Round> rounds)
      throws Exception {
    rig.progress.say("Starting the dispatch service");
    try (Fleet fleet = SplitRun.start(rig, measure.name());
        Broker broker = new Broker(fleet.kafka().bootstrapServers());
        ReadyDeliveries deliveries = new ReadyDeliveries(rig, broker)) {
      fleet.all().stream()
          .filter(other -> other.service() != Service.DISPATCH)
          .forEach(Replica::stop);
      Rig.Round round = rounds.apply(deliveries);
      for (int at = 1; at < warmUps; at++) {
        rig.warmUp(measure, round);
      }
      rig.measure(measure, round);
    }
  }
}
