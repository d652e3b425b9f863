package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Crowd;
import dev.belfry.benchmarks.Progress;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Build;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Waiting;
import java.nio.file.Path;
import java.util.List;

/**
 * Replaces another build's services by today's under load, one by one, and then all of today's at
 * once, which proves their own drain. No push may be lost or repeated.
 */
record RollingUpdate(Build from, int perSecond, long seed, Progress progress) {
  /** So many of the providers' answers are "later", so that one build retries for the other. */
  private static final double THROTTLED = 0.02;

  Tally run(Path folder) {
    Setup setup = Drill.setup(folder).yaml("belfry: {avatars: {allow-private-hosts: [127.0.0.1]}}");
    try (Fleet fleet = Fleet.start(setup.installedIn(from.home()), 1);
        Broker broker = new Broker(fleet.kafka().bootstrapServers());
        Flow flow = new Flow(fleet.app(Plan.APP), broker);
        Audit audit = new Audit(fleet, broker, progress);
        SteadyLoad load = new SteadyLoad(flow, perSecond, seed)) {
      audit.enrol(load.users());
      Runnable endThrottling = new Faults(fleet, seed).throttle(THROTTLED);
      load.begin();
      Waiting.patiently().atMost(Drill.PATIENCE).until(() -> audit.arrived() >= perSecond);

      setup.installedIn(Build.today().home());
      for (Service service : Service.values()) {
        progress.say("%,d pushes have arrived; updating %s", audit.arrived(), service.module());
        replace(List.of(service), fleet, setup, broker);
      }
      progress.say("%,d pushes have arrived; replacing all of today's replicas", audit.arrived());
      replace(List.of(Service.values()), fleet, setup, broker);

      endThrottling.run();
      return audit.reconcile(load.end(), () -> 0);
    }
  }

  /** Replaces these services' replicas at the same time. */
  private void replace(List<Service> services, Fleet fleet, Setup setup, Broker broker) {
    List<Replica> old = services.stream().map(service -> fleet.replica(service, 0)).toList();
    List<Handover> handovers =
        old.stream()
            .map(each -> new Handover(broker, each, fleet.add(each.service(), setup)))
            .toList();
    Crowd.run(old.size(), old.size(), at -> progress.say("  %s", handovers.get(at).carryOut()));
    old.forEach(fleet::remove);
  }
}
