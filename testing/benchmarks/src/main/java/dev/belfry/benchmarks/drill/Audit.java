package dev.belfry.benchmarks.drill;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.benchmarks.Crowd;
import dev.belfry.benchmarks.Progress;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Topics;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Broker;
import dev.belfry.testbed.Fleet;
import dev.belfry.testbed.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/** Registers a drill's users, watches their phones, and at the end finds out what Belfry did. */
final class Audit implements AutoCloseable {
  /**
   * Longer than any retry, rebalance or breaker's pause, so what has not come by then never will.
   */
  private static final Duration SILENCE = Duration.ofSeconds(90);

  /** How long to watch for late duplicates once nothing is missing. */
  private static final Duration AFTERMATH = Duration.ofSeconds(12);

  private static final int CLIENTS = 4;

  private final Phones phones = new Phones();
  private final AppClient app;
  private final Broker broker;
  private final Progress progress;
  private final Journal.Listening listening;

  Audit(Fleet fleet, Broker broker, Progress progress) {
    this.app = fleet.app(Plan.APP);
    this.broker = broker;
    this.progress = progress;
    this.listening = fleet.simulator().journal().listen(phones::note);
  }

  void enrol(List<Plan.User> users) {
    Crowd.run(CLIENTS, users.size(), at -> enrol(users.get(at)));
  }

  /** How many pushes have reached a phone. */
  long arrived() {
    return phones.total();
  }

  /** Waits for the end of a plan that is all published, and reconciles it. */
  Tally reconcile(Plan plan, LongSupplier duplicatesAllowed) {
    awaitEnd((int) plan.pushesDue());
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
    return Reconciliation.of(
        plan, phones.snapshot(), history, badges, duplicatesAllowed.getAsLong());
  }

  @Override
  public void close() {
    listening.close();
  }

  private void enrol(Plan.User user) {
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

  private void awaitEnd(int due) {
    IntConsumer report = progress.towards(due);
    progress.say("All is published; waiting for %,d pushes", due);
    AtomicLong movement = new AtomicLong();
    AtomicLong movedAt = new AtomicLong(System.nanoTime());
    Waiting.patiently()
        .atMost(Drill.PATIENCE.multipliedBy(6))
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
