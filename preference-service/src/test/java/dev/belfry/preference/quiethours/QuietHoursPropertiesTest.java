package dev.belfry.preference.quiethours;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/**
 * Compares quiet hours with a slow model that is plainly right: a week of quarter hours, painted
 * window by window and read off the wall clock. Every zone's offset is whole quarters.
 */
class QuietHoursPropertiesTest {
  private static final Duration QUARTER = Duration.ofMinutes(15);
  private static final int PER_DAY = 96;
  private static final int PER_WEEK = 7 * PER_DAY;
  private static final Instant FIRST = Instant.parse("2025-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("2028-01-01T00:00:00Z");
  private static final List<ZoneId> ZONES =
      ZoneId.getAvailableZoneIds().stream().sorted().map(ZoneId::of).toList();

  /** Each try covers every zone, at each of its changes in three years. */
  @Property(tries = 25, seed = "2026")
  void aroundEveryChangeOfTheClocksInEveryZone(@ForAll("windows") List<Window> windows) {
    Model model = new Model(windows);
    int changes = 0;
    for (ZoneId zone : ZONES) {
      ZoneRules rules = zone.getRules();
      for (ZoneOffsetTransition change = rules.nextTransition(FIRST);
          change != null && change.getInstant().isBefore(LAST);
          change = rules.nextTransition(change.getInstant())) {
        changes++;
        for (int quarters : new int[] {-24, -5, -1, 0, 1, 3, 5}) {
          model.compare(zone, change.getInstant().plus(QUARTER.multipliedBy(quarters)));
        }
      }
    }
    assertThat(changes).isGreaterThan(500);
  }

  @Property(tries = 100, seed = "2027")
  void atAnyMomentInEveryZone(
      @ForAll("windows") List<Window> windows,
      @ForAll @IntRange(max = 3 * 365 * 86_400) int second) {
    Model model = new Model(windows);
    ZONES.forEach(zone -> model.compare(zone, FIRST.plusSeconds(second).plusMillis(second % 1000)));
  }

  @Provide
  Arbitrary<List<Window>> windows() {
    // Clocks change in the small hours, so half of the edges fall there.
    Arbitrary<Integer> edge =
        Arbitraries.oneOf(
            Arbitraries.integers().between(0, 16), Arbitraries.integers().between(0, PER_DAY));
    Arbitrary<List<Day>> days =
        Arbitraries.of(Day.class).list().ofMinSize(1).ofMaxSize(7).injectNull(0.5);
    Arbitrary<Window.Action> action =
        Arbitraries.of(
            Window.Action.HOLD, Window.Action.HOLD, Window.Action.SILENCE, Window.Action.DROP);
    return Combinators.combine(edge.filter(from -> from < PER_DAY), edge, days, action)
        .as(
            (from, to, on, what) ->
                new Window(new TimeOfDay(from * 900), new TimeOfDay(to * 900), on, what))
        .filter(window -> !window.from().equals(window.to()))
        .list()
        .ofMinSize(1)
        .ofMaxSize(3);
  }

  private static final class Model {
    private final List<Window> windows;
    private final Window.Action[] strictest = new Window.Action[PER_WEEK];
    private final boolean[] holding = new boolean[PER_WEEK];

    Model(List<Window> windows) {
      this.windows = windows;
      for (Window window : windows.stream().sorted(Comparator.comparing(Window::action)).toList()) {
        for (int quarter : quarters(window).toArray()) {
          strictest[quarter] = window.action();
          holding[quarter] |= window.action() == Window.Action.HOLD;
        }
      }
    }

    void compare(ZoneId zone, Instant time) {
      Instant end = time;
      for (int steps = 0; end != null && holding[quarter(end, zone)]; steps++) {
        end =
            steps > 2 * PER_WEEK
                ? null
                : Instant.ofEpochSecond((end.getEpochSecond() / 900 + 1) * 900);
      }
      QuietHours hours = new QuietHours(windows, zone);
      assertThat(hours.openAt(time).map(Window::action).orElse(null))
          .as("%s in %s", time, zone)
          .isEqualTo(strictest[quarter(time, zone)]);
      assertThat(hours.holdEnd(time).orElse(null)).as("%s in %s", time, zone).isEqualTo(end);
    }
  }

  private static IntStream quarters(Window window) {
    int from = window.from().seconds() / 900;
    int to = window.to().seconds() / 900;
    int length = to > from ? to - from : to + PER_DAY - from;
    return IntStream.range(0, 7)
        .filter(
            day -> window.days() == null || window.days().contains(Day.of(DayOfWeek.of(day + 1))))
        .flatMap(
            day ->
                IntStream.range(0, length).map(step -> (day * PER_DAY + from + step) % PER_WEEK));
  }

  private static int quarter(Instant time, ZoneId zone) {
    ZonedDateTime wall = time.atZone(zone);
    return (wall.getDayOfWeek().getValue() - 1) * PER_DAY
        + wall.getHour() * 4
        + wall.getMinute() / 15;
  }
}
