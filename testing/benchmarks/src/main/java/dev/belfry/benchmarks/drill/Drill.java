package dev.belfry.benchmarks.drill;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.benchmarks.Crowd;
import dev.belfry.benchmarks.Progress;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.simulator.SimulatorOptions;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Replica;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Waiting;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/** Sends a plan through a fleet, a share of it under each fault, beside an app that misbehaves. */
final class Drill {
  static final Duration PATIENCE = Duration.ofMinutes(5);

  /**
   * Longer than any retry, rebalance or breaker's pause, so what has not come by then never will.
   */
  private static final Duration SILENCE = Duration.ofSeconds(90);

  /** How long to watch for late duplicates once nothing is missing. */
  private static final Duration AFTERMATH = Duration.ofSeconds(12);

  private static final Duration LONGEST_FAULT = Duration.ofSeconds(12);
  private static final int CLIENTS = 4;

  private final Plan plan;
  private final Progress progress;
  private final Phones phones = new Phones();

  Drill(Plan plan, Progress progress) {
    this.plan = plan;
    this.progress = progress;
  }

  Tally run(Path folder, boolean plantLoss) {
    try (Fleet fleet = Fleet.start(setup(folder), 2);
        Broker broker = new Broker(fleet.kafka().bootstrapServers());
        Flow flow = new Flow(fleet.app(Plan.APP), broker);
        Rogue rogue = new Rogue(fleet, broker);
        Journal.Listening listening = fleet.simulator().journal().listen(phones::note)) {
      AppClient app = fleet.app(Plan.APP);
      Crowd.run(CLIENTS, plan.users().size(), at -> enrol(app, plan.users().get(at)));
      Faults faults = new Faults(fleet, plan.seed());
      if (plantLoss) {
        plantLoss(fleet, broker, flow);
      } else {
        rogue.begin();
        strike(faults.shuffled(), fleet, flow);
      }
      rogue.finish();
      awaitEnd(broker);
      progress.say("Reading the history and the badges of %,d users", plan.users().size());
      Map<String, JsonNode> history = new ConcurrentHashMap<>();
      Map<String, Integer> badges = new ConcurrentHashMap<>();
      Crowd.run(
          CLIENTS,
          plan.users().size(),
          at -> {
            String user = plan.users().get(at).name();
            app.items("/v1/notifications?user=" + user)
                .forEach(item -> history.put(item.path("id").asText(), item));
            badges.put(
                user,
                app.get("/v1/preferences/" + user + "/badge").expect(200).path("count").asInt());
          });
      progress.say("Reading the outcomes of the second app's %,d requests", rogue.debts().count());
      List<String> unpaid = rogue.debts().unpaid();
      return Reconciliation.of(plan, phones.snapshot(), history, badges, faults.duplicatesAllowed())
          .with(Finding.UNANSWERED, unpaid);
    }
  }

  private static Setup setup(Path folder) {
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
                rogue:
                  simulated: [apns, web-push]
            """
                .formatted(Faults.IN_FLIGHT));
  }

  private static void enrol(AppClient app, Plan.User user) {
    for (Provider provider : user.providers()) {
      app.post(
              "/v1/devices",
              Map.of(
                  "user", user.name(), "provider", provider.wire(), "token", user.token(provider)))
          .expect(201);
    }
    String preferences = "/v1/preferences/" + user.name();
    if (user.likesOff()) {
      app.put(preferences, "{'categories': {'like': {'enabled': false}}}").expect(200, 201);
    }
    if (user.muting()) {
      app.put(preferences + "/mutes/thread/" + Plan.MUTED_THREAD).expect(200, 201, 204);
    }
  }

  private void strike(List<Faults.Blow> blows, Fleet fleet, Flow flow) {
    List<CompletableFuture<Void>> acknowledged = new ArrayList<>();
    for (int at = 0; at < blows.size(); at++) {
      List<Plan.Event> share = share(at, blows.size());
      int half = share.size() / 2;
      long arrived = phones.total();
      // A fault counts only if it lands on a system that is busy, and lasts while more comes in.
      CompletableFuture<Void> first = flow.publish(share.subList(0, half));
      Waiting.patiently().atMost(PATIENCE).until(() -> phones.total() >= arrived + half / 4);
      progress.say("%,d pushes have arrived; now %s", phones.total(), blows.get(at).name());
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

  private void awaitEnd(Broker broker) {
    int due = (int) plan.pushesDue();
    IntConsumer report = progress.towards(due);
    progress.say("All is published; waiting for %,d pushes", due);
    AtomicLong movement = new AtomicLong();
    AtomicLong movedAt = new AtomicLong(System.nanoTime());
    Waiting.patiently()
        .atMost(PATIENCE.multipliedBy(6))
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () -> {
              report.accept(phones.distinct());
              long now = phones.total() + broker.size(Topics.OUTCOMES);
              if (movement.getAndSet(now) != now) {
                movedAt.set(System.nanoTime());
              }
              Duration enough = phones.distinct() >= due ? AFTERMATH : SILENCE;
              return System.nanoTime() - movedAt.get() > enough.toNanos()
                  && broker.consumed(Topics.OUTCOMES, "belfry.gateway.");
            });
  }
}
