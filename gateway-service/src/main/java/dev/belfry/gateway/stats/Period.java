package dev.belfry.gateway.stats;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Values;
import dev.belfry.contract.WireName;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A span of whole steps in UTC, from {@code from} up to but without {@code to}. */
record Period(Instant from, Instant to, Step step) {
  static final int MOST_STEPS = 1500;

  enum Step implements WireName {
    MINUTE(ChronoUnit.MINUTES),
    HOUR(ChronoUnit.HOURS),
    DAY(ChronoUnit.DAYS);

    private final ChronoUnit unit;

    Step(ChronoUnit unit) {
      this.unit = unit;
    }
  }

  /** Reads the query's parameters, and widens the span to whole steps. */
  static Period read(
      @Nullable String from, @Nullable String to, @Nullable String step, Instant now) {
    Instant end = to == null ? now.plusMillis(1) : Values.instant("to", to);
    Instant start = from == null ? end.minus(Duration.ofHours(1)) : Values.instant("from", from);
    if (!start.isBefore(end)) {
      throw new InvalidInput("from", "must be before to, which is now unless given");
    }
    for (Step each :
        step == null ? List.of(Step.values()) : List.of(WireName.parse(Step.class, "step", step))) {
      Period period =
          new Period(
              start.truncatedTo(each.unit),
              end.minusMillis(1).truncatedTo(each.unit).plus(1, each.unit),
              each);
      if (each.unit.between(period.from, period.to) <= MOST_STEPS) {
        return period;
      }
    }
    throw new InvalidInput(
        "from", "must be at most " + MOST_STEPS + " steps before to; take a longer step");
  }

  List<Instant> starts() {
    return Stream.iterate(from, to::isAfter, at -> at.plus(1, step.unit)).toList();
  }
}
