package dev.belfry.preference.quiethours;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuietHoursTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the start is quiet,            UTC,                 22:00, 07:00,    , 2026-01-15T22:00:00Z, 2026-01-16T07:00:00Z",
    "the end is not,                UTC,                 22:00, 07:00,    , 2026-01-16T07:00:00Z, 2026-01-16T07:00:00Z",
    "Friday's night ends Saturday,  UTC,                 22:00, 07:00, FRI, 2026-01-17T03:00:00Z, 2026-01-17T07:00:00Z",
    "Friday morning is Thursday's,  UTC,                 22:00, 07:00, FRI, 2026-01-16T03:00:00Z, 2026-01-16T03:00:00Z",
    "a whole day,                   UTC,                 00:00, 24:00, SUN, 2026-01-18T00:00:00Z, 2026-01-19T00:00:00Z",
    "an end that is skipped,        Europe/Berlin,       22:00, 02:30,    , 2026-03-28T23:00:00Z, 2026-03-29T01:00:00Z",
    "a start that is skipped,       Europe/Berlin,       02:30, 07:00,    , 2026-03-29T01:00:00Z, 2026-03-29T05:00:00Z",
    "an end that comes twice,       Europe/Berlin,       22:00, 02:30,    , 2026-10-24T23:00:00Z, 2026-10-25T00:30:00Z",
    "and its second time,           Europe/Berlin,       22:00, 02:30,    , 2026-10-25T01:10:00Z, 2026-10-25T01:30:00Z",
    "an end as clocks go back,      Europe/Berlin,       22:00, 03:00,    , 2026-10-24T23:00:00Z, 2026-10-25T02:00:00Z",
    "half an hour's change,         Australia/Lord_Howe, 22:00, 07:00,    , 2026-10-03T12:00:00Z, 2026-10-03T20:00:00Z",
    "a day that never was,          Pacific/Apia,        22:00, 07:00,    , 2011-12-30T09:00:00Z, 2011-12-30T17:00:00Z",
  })
  void aHoldEndsWhenTheWallClockLeavesTheWindow(
      String name, ZoneId zone, String from, String to, Day day, Instant now, Instant end) {
    Window window =
        new Window(
            TimeOfDay.of(from),
            TimeOfDay.of(to),
            day == null ? null : List.of(day),
            Window.Action.HOLD);
    assertThat(new QuietHours(List.of(window), zone).holdEnd(now)).contains(end);
  }

  @Test
  void windowsThatTouchHoldAsOneAndTheStrictestApplies() {
    Window drop = window("03:00", "04:00", Window.Action.DROP);
    Window night = window("22:00", "07:00", Window.Action.HOLD);
    QuietHours hours =
        new QuietHours(
            List.of(
                window("20:00", "10:00", Window.Action.SILENCE),
                drop,
                night,
                window("07:00", "08:00", Window.Action.HOLD)),
            ZoneOffset.UTC);
    Instant midnight = Instant.parse("2026-01-15T00:00:00Z");
    assertThat(hours.openAt(midnight)).contains(night);
    assertThat(hours.openAt(midnight.plus(Duration.ofHours(3)))).contains(drop);
    assertThat(hours.holdEnd(midnight)).contains(midnight.plus(Duration.ofHours(8)));
  }

  private static Window window(String from, String to, Window.Action action) {
    return new Window(TimeOfDay.of(from), TimeOfDay.of(to), null, action);
  }
}
