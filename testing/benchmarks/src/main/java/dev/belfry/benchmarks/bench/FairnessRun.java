package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.sink.Sink;
import dev.belfry.contract.Topics;
import dev.belfry.testbed.Standalone;
import java.time.Duration;
import java.util.List;

/** One app's chat messages, timed while a {@link Neighbour} does its worst on the same instance. */
final class FairnessRun {
  private static final int PER_SECOND = 100;
  private static final Duration ROUND = Duration.ofSeconds(6);

  private final Rig rig;

  private record Trouble(Neighbour.Load load, Measure onBulkTopic, Measure onSharedTopic) {}

  FairnessRun(Rig rig) {
    this.rig = rig;
  }

  void measure() throws Exception {
    rig.progress.say("Starting Belfry in one JVM, for two apps");
    try (Sink sink = new Sink(rig.authority.serverIdentity());
        Standalone belfry =
            Standalone.start(
                rig.setup("fairness")
                    .yaml(
                        "belfry: {apps: {%s: {simulated: [apns], apns: {url: '%s'}}}}"
                            .formatted(Neighbour.APP, sink.url())));
        Backend bank = new Backend(rig, belfry);
        Neighbour shop = new Neighbour(rig, sink, belfry, bank.broker())) {
      new Population(rig, belfry).growTo(rig.users);
      CostlyTemplate template = CostlyTemplate.find(belfry.app(Neighbour.APP));
      rig.progress.say(
          "The costliest template is '%s' with %,d items, at %.1f ms",
          template.name(), template.items(), template.nanos() / 1e6);
      List<Trouble> troubles =
          List.of(
              new Trouble(shop.flood(), Measure.P99_IN_FLOOD, Measure.P99_IN_SHARED_FLOOD),
              new Trouble(shop.largeBodies(), Measure.P99_IN_LARGE, Measure.P99_IN_SHARED_LARGE),
              new Trouble(
                  shop.templates(template),
                  Measure.P99_IN_TEMPLATES,
                  Measure.P99_IN_SHARED_TEMPLATES));

      for (Trouble trouble : troubles) {
        rig.progress.say("Warming up: %s", trouble.onBulkTopic().label);
        shop.during(trouble.load(), Topics.BULK_NOTIFICATIONS, () -> chatter(bank).sortedMillis());
        settle(bank);
      }
      shop.during(shop.flood(), Neighbour.HTTP, () -> chatter(bank).sortedMillis());
      settle(bank);
      rounds(bank, Measure.P99_ALONE, rig.rounds);
      shop.during(
          shop.flood(), Neighbour.HTTP, () -> rounds(bank, Measure.P99_IN_HTTP_FLOOD, rig.rounds));
      settle(bank);
      for (Trouble trouble : troubles) {
        shop.during(
            trouble.load(),
            Topics.BULK_NOTIFICATIONS,
            () -> rounds(bank, trouble.onBulkTopic(), rig.rounds));
        settle(bank);
      }
      for (Trouble trouble : troubles) {
        shop.during(
            trouble.load(), Topics.NOTIFICATIONS, () -> rounds(bank, trouble.onSharedTopic(), 1));
        settle(bank);
      }
      shop.whileStalled(() -> rounds(bank, Measure.P99_IN_STALL, rig.rounds));
      // A clean stop would wait for the answers that never come.
      Rig.kill(belfry);
    }
  }

  private void rounds(Backend bank, Measure p99, int rounds) throws InterruptedException {
    for (int at = 0; at < rounds; at++) {
      rig.note(p99, Chatter.p99(chatter(bank).sortedMillis()));
    }
  }

  private Chatter chatter(Backend bank) {
    return new Chatter(rig, bank, PER_SECOND, ROUND);
  }

  private static void settle(Backend bank) throws InterruptedException {
    bank.awaitHistory(0);
    Cpu.awaitLull();
  }
}
