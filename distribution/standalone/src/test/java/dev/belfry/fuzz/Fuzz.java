package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Texts;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.function.Function;

/**
 * Runs a parser on seeded inputs. Each must be taken or refused, at a cost that its size bounds.
 * The cost is counted in bytes allocated, which do not depend on the machine's speed.
 *
 * <p>{@code -Dfuzz.times=50} makes fifty times the rounds, and {@code -Dfuzz.seed=2} other ones.
 */
public final class Fuzz {
  private static final int TIMES = Integer.getInteger("fuzz.times", 1);
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** What any input may allocate, such as one that uses up a template's budget. */
  private static final long FREE_BYTES = 32 << 20;

  private static final long BYTES_PER_BYTE = 2000;

  /** However short a file's row is, refusing it costs an exception with its stack. */
  private static final long BYTES_PER_LINE = 16 << 10;

  /** Reads an input, and asserts what must hold of the result. */
  public interface Target {
    void take(byte[] input) throws Exception;
  }

  private Fuzz() {}

  /** Both ends must occur, or the inputs would show little. */
  public static void run(
      int rounds,
      Function<Random, byte[]> inputs,
      Class<? extends RuntimeException> refusal,
      Target target) {
    int taken = 0;
    int all = rounds * TIMES;
    Random seeds = new Random(SEED);
    for (int round = 0; round < all; round++) {
      byte[] input = inputs.apply(new Random(seeds.nextLong()));
      try {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        taken += takes(target, input, refusal) ? 1 : 0;
        long spent = THREADS.getCurrentThreadAllocatedBytes() - before;
        long lines = new String(input, UTF_8).lines().count();
        long allowed = FREE_BYTES + BYTES_PER_BYTE * input.length + BYTES_PER_LINE * lines;
        if (spent > allowed) {
          // The first time may have paid for loading classes.
          assertThat(allocatedBy(() -> takes(target, input, refusal)))
              .as("bytes allocated")
              .isLessThan(allowed);
        }
      } catch (RuntimeException | AssertionError | VirtualMachineError e) {
        throw new AssertionError(
            "Round %d of seed %d, %d bytes: %s".formatted(round, SEED, input.length, shown(input)),
            e);
      }
    }
    assertThat(taken).as("inputs taken, of %d", all).isBetween(all / 20, all - all / 20);
  }

  public static long allocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  private static boolean takes(
      Target target, byte[] input, Class<? extends RuntimeException> refusal) {
    try {
      target.take(input);
      return true;
    } catch (Exception e) {
      if (e.getClass() != refusal) {
        throw new AssertionError("Neither taken nor refused", e);
      }
      if (e instanceof InvalidInput) {
        // It goes into answers, logs and text columns.
        assertThat(e.getMessage()).isNotBlank().hasSizeLessThan(1000).doesNotContain("\0");
      }
      return false;
    }
  }

  private static String shown(byte[] input) {
    String text = new String(input, UTF_8).replaceAll("(?s)(.{1,12}?)\\1{20,}+", "$1$1…");
    return Texts.printable(text, 900);
  }
}
