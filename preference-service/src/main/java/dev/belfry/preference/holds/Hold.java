package dev.belfry.preference.holds;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Outcome;
import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Request;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A notification that is to be decided again later.
 *
 * @param outcome says so in the history, with the time
 * @param slot the place that it shares with others of its collapse key, if it has one
 */
public record Hold(Request request, Outcome outcome, @Nullable UUID slot) {
  Timer timer() {
    UUID id =
        slot != null
            ? slot
            : Ids.of(
                "hold",
                outcome.app(),
                outcome.notificationId(),
                requireNonNullElse(outcome.user(), ""),
                requireNonNullElse(outcome.deviceId(), ""));
    return Timer.release(id, requireNonNull(outcome.until()), request);
  }
}
