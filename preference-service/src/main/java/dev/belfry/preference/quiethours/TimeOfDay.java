package dev.belfry.preference.quiethours;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** A reading of the wall clock, in seconds. Unlike a {@link LocalTime} it can be 24:00. */
public record TimeOfDay(int seconds) {
  static final TimeOfDay END_OF_DAY = new TimeOfDay(86_400);

  /** Reads what {@link #written} wrote. Users' spellings go through {@link WindowReader}. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static TimeOfDay of(String written) {
    return written.equals("24:00")
        ? END_OF_DAY
        : new TimeOfDay(LocalTime.parse(written).toSecondOfDay());
  }

  @JsonValue
  public String written() {
    return equals(END_OF_DAY) ? "24:00" : LocalTime.ofSecondOfDay(seconds).toString();
  }

  LocalDateTime on(LocalDate date) {
    return date.atStartOfDay().plusSeconds(seconds);
  }
}
