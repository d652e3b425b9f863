package dev.belfry.kit;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/** Work that comes round at intervals, on every replica, in bounded steps. */
final class Chore extends Worker {
  private static final Logger LOG = Logger.getLogger(Chore.class);
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

  private final Duration interval;
  private final BooleanSupplier step;
  private boolean failing;

  Chore(String name, Duration interval, BooleanSupplier step) {
    super(name);
    this.interval = interval;
    this.step = step;
  }

  @Override
  protected void turn() {
    try {
      boolean more = step.getAsBoolean();
      failing = false;
      if (!more) {
        rest(interval);
      }
    } catch (RuntimeException e) {
      if (!failing && Outage.explains(e)) {
        LOG.warnf("%s waits for a store: %s", name(), Causes.describe(e));
      } else if (!failing) {
        LOG.errorf(e, "%s failed and will try again", name());
      }
      failing = true;
      rest(AFTER_FAILURE);
    }
  }
}
