package dev.belfry.system.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Nothing is sent early, or after its cancellation, its replacement, its user's sign-out or their
 * erasure. Everything else arrives once. The property {@code orders.seed} picks other sequences.
 */
@SystemTest
class GeneratedOrdersTest {
  private static final long FIRST_SEED = Long.getLong("orders.seed", 0);
  private static final int SEQUENCES = 32;
  private static final int OPERATIONS = 12;

  @Test
  void belfryAgreesWithTheModel(Belfry belfry) {
    ExecutorService threads = Executors.newFixedThreadPool(SEQUENCES);
    try (Commands commands = new Commands(belfry)) {
      List<CompletableFuture<Optional<String>>> runs =
          LongStream.range(FIRST_SEED, FIRST_SEED + SEQUENCES)
              .mapToObj(
                  seed ->
                      CompletableFuture.supplyAsync(
                          () -> disagreement(seed, new Backend(belfry, commands)), threads))
              .toList();

      assertThat(runs.stream().flatMap(run -> run.join().stream())).isEmpty();
    } finally {
      threads.shutdownNow();
    }
  }

  private static Optional<String> disagreement(long seed, Backend backend) {
    Sequence sequence = new Sequence(seed, backend);
    try {
      sequence.run(OPERATIONS);
      return Optional.empty();
    } catch (AssertionError | RuntimeException e) {
      return Optional.of("%nSeed %d: %s%n%s%n".formatted(seed, e, sequence.trace()));
    }
  }
}
