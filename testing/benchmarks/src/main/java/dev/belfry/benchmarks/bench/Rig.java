package dev.belfry.benchmarks.bench;

import dev.belfry.benchmarks.Progress;
import dev.belfry.benchmarks.sink.Sink;
import dev.belfry.simulator.SimulatorOptions;
import dev.belfry.simulator.credentials.Authority;
import dev.belfry.stores.Folders;
import dev.belfry.testbed.Setup;
import dev.belfry.testbed.Standalone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What every measurement shares: the sink, a scratch folder, the sizes and the figures so far. */
final class Rig implements AutoCloseable {
  static final String APP = "bench";
  static final String OTHER_APP = "signups";
  static final int LARGE = 10;
  static final Duration SLOW = Duration.ofMillis(50);

  final Progress progress = new Progress();
  final int users;
  final int rounds;
  final Authority authority;
  final Sink sink;

  private final List<String> jvm;
  private final Figures figures;
  private final Path folder = Files.createTempDirectory("belfry-bench");

  /** One round of a measurement. */
  interface Round {
    double take() throws Exception;
  }

  Rig(int users, int rounds, List<String> jvm, Figures figures) throws IOException {
    this.users = users;
    this.rounds = rounds;
    this.jvm = jvm;
    this.figures = figures;
    this.authority =
        new Authority(
            Files.createDirectories(folder.resolve("simulator")),
            List.of("127.0.0.1", "localhost"),
            Clock.systemUTC());
    this.sink = new Sink(authority.serverIdentity());
  }

  /**
   * The product's own defaults, but for the rate limits. The simulator only grants OAuth tokens.
   */
  Setup setup(String name) {
    return Setup.in(folder(name))
        .simulator(SimulatorOptions.in(folder.resolve("simulator")).keeping(0))
        .jvm(jvm.toArray(String[]::new))
        .yaml(
            """
            belfry:
              dispatch: {rate-limits: false}
              apps:
                bench:
                  simulated: [apns, fcm]
                  apns: {url: "%1$s"}
                  fcm: {url: "%1$s"}
                  categories:
                    chat-message: {android-channel: chat-messages, sound: dm.aiff}
                    like: {android-channel: like}
                signups: {simulated: [apns]}
            """
                .formatted(sink.url()));
  }

  Path folder(String name) {
    return folder.resolve(name);
  }

  /** Takes one round to warm up, and then those that count. */
  void measure(Measure measure, Round round) throws Exception {
    warmUp(measure, round);
    for (int at = 0; at < rounds; at++) {
      note(measure, round.take());
    }
  }

  void warmUp(Measure measure, Round round) throws Exception {
    progress.say(
        "%s: %s%s while warming up", measure.label, Report.number(round.take()), measure.unit);
    // On few cores the compilers fall far behind a saturating load, and catch up only in a lull.
    Cpu.awaitLull();
  }

  void note(Measure measure, double value) {
    figures.add(measure, value);
    progress.say("%s: %s%s", measure.label, Report.number(value), measure.unit);
  }

  double withSlowSink(Round round) throws Exception {
    sink.answerAfter(SLOW);
    try {
      return round.take();
    } finally {
      sink.answerAfter(Duration.ZERO);
    }
  }

  /** Also waits for its stores, which write their files as they end. */
  static void kill(Standalone belfry) {
    CompletableFuture<?>[] stores =
        ProcessHandle.of(belfry.pid()).stream()
            .flatMap(ProcessHandle::descendants)
            .map(ProcessHandle::onExit)
            .toArray(CompletableFuture<?>[]::new);
    belfry.kill();
    CompletableFuture.allOf(stores)
        .thenApply(ended -> true)
        .completeOnTimeout(false, 20, TimeUnit.SECONDS)
        .join();
  }

  static double perSecond(int count, long beganNanos) {
    return count * 1e9 / (System.nanoTime() - beganNanos);
  }

  @Override
  public void close() throws IOException {
    sink.close();
    Folders.delete(folder);
  }
}
