package dev.belfry.preference.quiethours;

import dev.belfry.contract.WireName;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stretch of quiet, from {@code from} up to but not including {@code to}.
 *
 * @param days the days on which it starts; absent for all
 */
public record Window(TimeOfDay from, TimeOfDay to, @Nullable List<Day> days, Action action) {

  /** What becomes of a notification that falls in it, mildest first. */
  public enum Action implements WireName {
    SILENCE,
    HOLD,
    DROP
  }

  /** What the wall clock reads when the window ends, or null if it is not open at {@code wall}. */
  @Nullable LocalDateTime endAfter(LocalDateTime wall) {
    int second = wall.toLocalTime().toSecondOfDay();
    LocalDate today = wall.toLocalDate();
    boolean overnight = to.seconds() < from.seconds();
    if (second < from.seconds()) {
      return overnight && second < to.seconds() && startsOn(today.minusDays(1))
          ? to.on(today)
          : null;
    }
    if (!startsOn(today)) {
      return null;
    }
    if (overnight) {
      return to.on(today.plusDays(1));
    }
    return second < to.seconds() ? to.on(today) : null;
  }

  private boolean startsOn(LocalDate date) {
    return days == null || days.contains(Day.of(date.getDayOfWeek()));
  }
}
