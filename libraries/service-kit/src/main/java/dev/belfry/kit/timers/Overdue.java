package dev.belfry.kit.timers;

import dev.belfry.kit.lifecycle.Service;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;

/** How late one kind of timer is, as its last claim showed. That costs no query of its own. */
final class Overdue {
  private final Clock clock;
  private volatile long oldestDueMillis = Long.MAX_VALUE;

  Overdue(Service service, String kind, MeterRegistry registry, Clock clock) {
    this.clock = clock;
    Gauge.builder("belfry.timers.overdue", this, Overdue::seconds)
        .baseUnit("seconds")
        .description("How long ago the oldest timer that has not fired yet fell due")
        .tag("timers", service.schema() + "." + kind)
        .strongReference(true)
        .register(registry);
  }

  /** Takes a claim, which is ordered by due time and empty once nothing is due. */
  void claimed(List<Timer> timers) {
    oldestDueMillis = timers.isEmpty() ? Long.MAX_VALUE : timers.get(0).dueAt().toEpochMilli();
  }

  private double seconds() {
    return Math.max(0, clock.millis() - oldestDueMillis) / 1000.0;
  }
}
