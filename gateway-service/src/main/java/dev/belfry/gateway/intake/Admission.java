package dev.belfry.gateway.intake;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Notification;
import dev.belfry.kit.payload.DataKeys;
import dev.belfry.settings.App;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** The checks that need the app or the time, which HTTP and Kafka both apply. */
public final class Admission {
  /** Cancellations and erasures are remembered for longer than this and the longest ttl. */
  private static final Duration FURTHEST = Duration.ofDays(366);

  private Admission() {}

  /** Throws {@link InvalidInput} for a request that this app cannot send. */
  public static void check(Notification request, App app, Instant now) {
    DataKeys.check(request, app.settings());
    LocalDateTime local = request.sendAtLocal();
    Instant due = local != null ? local.toInstant(ZoneOffset.UTC) : request.sendAt();
    if (due != null && due.isAfter(now.plus(FURTHEST))) {
      throw new InvalidInput(
          local != null ? "sendAtLocal" : "sendAt", "must be at most a year ahead");
    }
  }
}
