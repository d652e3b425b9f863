package dev.belfry.dispatch.protection;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Tells a device that the provider will not serve from a credential that it serves for nobody, by
 * what it accepts around the same time. Thread-safe.
 */
final class Denials {
  private static final int OWNERS_TO_PAUSE = 5;
  private static final int MOST_ACCEPTANCES_COUNTED = 100;
  private static final int MOST_DEVICES_KEPT = 10_000;

  /** After this long without an acceptance, the earlier ones no longer speak for the credential. */
  private static final Duration VOUCHED = Duration.ofSeconds(10);

  /** When each device was first denied. */
  private final Map<String, Instant> denied = new LinkedHashMap<>();

  /** The owners denied since the last acceptance. */
  private final Set<String> run = new HashSet<>();

  /** When the latest request that was accepted had been sent. */
  private Instant accepted = Instant.MIN;

  private int acceptances;

  synchronized void accepted(Sent sent) {
    acceptances = Math.min(MOST_ACCEPTANCES_COUNTED, vouching(sent.at()) + 1);
    accepted = sent.at().isAfter(accepted) ? sent.at() : accepted;
    if (!denied.isEmpty()) {
      denied.remove(sent.deviceId());
    }
    if (!run.isEmpty()) {
      run.clear();
    }
  }

  synchronized void denied(Sent sent, Instant now) {
    denied.putIfAbsent(sent.deviceId(), now);
    if (denied.size() > MOST_DEVICES_KEPT) {
      denied.remove(denied.keySet().iterator().next());
    }
    if (!outlived(sent) && run.size() <= MOST_ACCEPTANCES_COUNTED) {
      run.add(sent.owner());
    }
  }

  /** Whether the credential has worked since the device was first denied, which settles it. */
  synchronized boolean outlived(Sent sent) {
    Instant first = denied.get(sent.deviceId());
    return first != null && accepted.isAfter(first);
  }

  /** Whether several owners in a row were denied, and more than were accepted just before. */
  synchronized boolean widespread(Instant now) {
    return run.size() >= OWNERS_TO_PAUSE && run.size() > vouching(now);
  }

  /** Whether the credential worked for a request sent with this one, or mostly works of late. */
  synchronized boolean isolated(Sent sent, Instant now) {
    return !accepted.isBefore(sent.at()) || vouching(now) > Math.max(run.size(), OWNERS_TO_PAUSE);
  }

  synchronized void reset() {
    denied.clear();
    run.clear();
    accepted = Instant.MIN;
  }

  private int vouching(Instant now) {
    return accepted.isBefore(now.minus(VOUCHED)) ? 0 : acceptances;
  }
}
