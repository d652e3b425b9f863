package dev.belfry.preference.quiethours;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A user's windows in their zone. It is quiet exactly when the clock on their wall reads a time in
 * a window, which also settles the hours that a change of the clocks skips or repeats.
 */
public record QuietHours(List<Window> windows, ZoneId zone) {
  /** Windows repeat weekly, but a change of the clocks can skip one week's only gap. */
  private static final Duration FOR_EVER = Duration.ofDays(15);

  /** The strictest of the windows that are open. */
  public Optional<Window> openAt(Instant time) {
    LocalDateTime wall = LocalDateTime.ofInstant(time, zone);
    Window strictest = null;
    for (Window window : windows) {
      if (window.endAfter(wall) != null
          && (strictest == null || window.action().compareTo(strictest.action()) > 0)) {
        strictest = window;
      }
    }
    return Optional.ofNullable(strictest);
  }

  /** The first moment from {@code time} on at which no window holds; empty if there is none. */
  public Optional<Instant> holdEnd(Instant time) {
    ZoneRules rules = zone.getRules();
    Instant horizon = time.plus(FOR_EVER);
    for (Instant at = time; at.isBefore(horizon); ) {
      LocalDateTime wallEnd = endOfAnyHold(LocalDateTime.ofInstant(at, zone));
      if (wallEnd == null) {
        return Optional.of(at);
      }
      // If the clocks change first, look at the wall again then.
      Instant end = wallEnd.toInstant(rules.getOffset(at));
      ZoneOffsetTransition change = rules.nextTransition(at.truncatedTo(ChronoUnit.SECONDS));
      at = change != null && change.getInstant().isBefore(end) ? change.getInstant() : end;
    }
    return Optional.empty();
  }

  private @Nullable LocalDateTime endOfAnyHold(LocalDateTime wall) {
    for (Window window : windows) {
      LocalDateTime end = window.action() == Window.Action.HOLD ? window.endAfter(wall) : null;
      if (end != null) {
        return end;
      }
    }
    return null;
  }
}
