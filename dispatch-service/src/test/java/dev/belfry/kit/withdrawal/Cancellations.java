package dev.belfry.kit.withdrawal;

import java.time.Instant;
import java.util.Map;

/** What a look-up would find, for tests that have no database. */
public final class Cancellations {
  private Cancellations() {}

  public static Withdrawn of(String app, String notificationId, Instant at) {
    return new Withdrawn(Map.of(Withdrawals.notificationKey(app, notificationId), at));
  }
}
