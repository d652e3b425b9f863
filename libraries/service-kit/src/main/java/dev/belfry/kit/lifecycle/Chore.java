package dev.belfry.kit.lifecycle;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Work that comes round at intervals, on every replica, in bounded steps. */
final class Chore extends Worker {
  private static final Logger LOG = Logger.getLogger(Chore.class);
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

  private final Supplier<Duration> interval;
  private final BooleanSupplier step;
  private final Stall stall = new Stall(System::nanoTime);
  private final boolean essential;
  private boolean failing;

  /** {@code essential} says that the service is not ready while this gets nowhere. */
  Chore(String name, Duration interval, boolean essential, BooleanSupplier step) {
    this(name, () -> interval, essential, step);
  }

  /** An essential chore that comes round at the same moments as others of its interval. */
  static Chore inStep(String name, Duration interval, BooleanSupplier step) {
    long nanos = interval.toNanos();
    return new Chore(
        name, () -> interval.minusNanos(Math.floorMod(System.nanoTime(), nanos)), true, step);
  }

  private Chore(String name, Supplier<Duration> interval, boolean essential, BooleanSupplier step) {
    super(name);
    this.essential = essential;
    this.interval = interval;
    this.step = step;
  }

  @Override
  public @Nullable String stall() {
    return essential ? stall.describe() : null;
  }

  @Override
  protected void turn() {
    try {
      stall.working();
      boolean more = step.getAsBoolean();
      stall.progressed();
      failing = false;
      if (!more) {
        rest(interval.get());
      }
    } catch (RuntimeException e) {
      if (!failing && Outage.explains(e)) {
        LOG.warnf("%s waits for a store: %s", name(), Causes.describe(e));
      } else if (!failing) {
        LOG.errorf(e, "%s failed and will try again", name());
      }
      stall.failed(e);
      failing = true;
      rest(AFTER_FAILURE);
    }
  }
}
