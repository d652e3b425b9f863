package dev.belfry.preference.tallies;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.settings.Settings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** How long tallies and counted notifications are kept. */
@Singleton
class TallyUpkeep {
  /** Longer than the longest cap looks back. */
  private static final Duration UNTOUCHED = Duration.ofDays(400);

  /** How late a crashed replica's last batches may be read again and still be counted once. */
  private static final Duration REPLAY_HORIZON = Duration.ofDays(2);

  private final Duration idsRemembered;

  TallyUpkeep(Settings settings) {
    this.idsRemembered = settings.history().retention();
  }

  void wire(@Observes Wiring wiring) {
    wiring.retention(Service.PREFERENCE, "tallies", "touched_on", UNTOUCHED);
    // Once the history has forgotten an id, a backend may use it for a new notification.
    wiring.retention(
        Service.PREFERENCE,
        "ledger",
        "at",
        Collections.min(List.of(REPLAY_HORIZON, idsRemembered)));
    wiring.onErase(
        Service.PREFERENCE,
        (sql, erase) ->
            sql.update(
                "DELETE FROM preference.tallies WHERE app = ? AND user_id = ? AND began <= ?",
                erase.app(),
                erase.user(),
                erase.at()));
  }
}
