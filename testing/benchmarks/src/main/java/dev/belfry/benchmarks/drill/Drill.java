package dev.belfry.benchmarks.drill;

import dev.belfry.benchmarks.Progress;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.SimulatorOptions;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Waiting;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends a plan through a fleet, a share of it under each fault, beside an app that misbehaves. */
final class Drill {
  static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final Duration LONGEST_FAULT = Duration.ofSeconds(12);

  private final Plan plan;
  private final Progress progress;

  Drill(Plan plan, Progress progress) {
    this.plan = plan;
    this.progress = progress;
  }

  Tally run(Path folder, boolean plantLoss) {
    Setup setup = setup(folder).yaml("belfry: {apps: {rogue: {simulated: [apns, web-push]}}}");
    try (Fleet fleet = Fleet.start(setup, 2);
        Broker broker = new Broker(fleet.kafka().bootstrapServers());
        Flow flow = new Flow(fleet.app(Plan.APP), broker);
        Rogue rogue = new Rogue(fleet, broker);
        Audit audit = new Audit(fleet, broker, progress)) {
      audit.enrol(plan.users());
      Faults faults = new Faults(fleet, plan.seed());
      if (plantLoss) {
        plantLoss(fleet, broker, flow);
      } else {
        rogue.begin();
        strike(faults.shuffled(), fleet, flow, audit);
      }
      rogue.finish();
      Tally tally = audit.reconcile(plan, faults::duplicatesAllowed);
      progress.say("Reading the outcomes of the second app's %,d requests", rogue.debts().count());
      return tally.with(Finding.UNANSWERED, rogue.debts().unpaid());
    }
  }

  /** With the first app alone. */
  static Setup setup(Path folder) {
    return Setup.in(folder)
        .frugal()
        .simulator(SimulatorOptions.in(folder.resolve("simulator")).keeping(0))
        .yaml(
            """
            belfry:
              kafka: {partitions: 2, session-timeout: 10s}
              retry: {first-delay: 1s, max-delay: 5s}
              dispatch: {rate-limits: false}
              apps:
                drill:
                  simulated: [apns, fcm]
                  apns: {limits: {max-in-flight: %1$d}}
                  fcm: {limits: {max-in-flight: %1$d}}
                  categories:
                    chat-message: {android-channel: chat}
                    like: {android-channel: like, count-badge: true}
            """
                .formatted(Faults.IN_FLIGHT));
  }

  private void strike(List<Faults.Blow> blows, Fleet fleet, Flow flow, Audit audit) {
    List<CompletableFuture<Void>> acknowledged = new ArrayList<>();
    for (int at = 0; at < blows.size(); at++) {
      List<Plan.Event> share = share(at, blows.size());
      int half = share.size() / 2;
      long arrived = audit.arrived();
      // A fault counts only if it lands on a system that is busy, and lasts while more comes in.
      CompletableFuture<Void> first = flow.publish(share.subList(0, half));
      Waiting.patiently().atMost(PATIENCE).until(() -> audit.arrived() >= arrived + half / 4);
      progress.say("%,d pushes have arrived; now %s", audit.arrived(), blows.get(at).name());
      Runnable mend = blows.get(at).strike().get();
      acknowledged.add(first);
      acknowledged.add(flow.publish(share.subList(half, share.size())));
      flow.awaitOffered(LONGEST_FAULT);
      mend.run();
      fleet.awaitReady();
    }
    acknowledged.forEach(CompletableFuture::join);
  }

  /** Has requests wait for a stopped service, and deletes them behind Belfry's back. */
  private void plantLoss(Fleet fleet, Broker broker, Flow flow) {
    String topic = InnerTopics.requests(Lane.EXPRESS);
    fleet.replicas(Service.TOKEN).forEach(Replica::stop);
    List<Plan.Event> doomed = plan.events().subList(0, 10);
    flow.publish(doomed).join();
    Waiting.patiently().until(() -> broker.size(topic) >= doomed.size());
    progress.say("Destroying %d requests that wait in Kafka", doomed.size());
    broker.destroyRecords(topic);
    fleet.restore();
    flow.publish(plan.events().subList(doomed.size(), plan.events().size())).join();
  }

  private List<Plan.Event> share(int at, int shares) {
    int all = plan.events().size();
    return plan.events().subList(all * at / shares, all * (at + 1) / shares);
  }
}
