package dev.belfry.preference.quiethours;

import dev.belfry.contract.WireName;
import java.time.DayOfWeek;
import java.util.List;

/** A day of the week, as the API writes it. */
public enum Day implements WireName {
  MON,
  TUE,
  WED,
  THU,
  FRI,
  SAT,
  SUN;

  private static final List<Day> WEEK = List.of(values());

  static Day of(DayOfWeek day) {
    return WEEK.get(day.getValue() - 1);
  }
}
