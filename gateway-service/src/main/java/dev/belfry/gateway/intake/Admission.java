package dev.belfry.gateway.intake;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.gateway.templates.Filled;
import dev.belfry.pipeline.payload.DataKeys;
import dev.belfry.settings.App;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The checks that need the app or the time, which HTTP and Kafka both apply. */
public final class Admission {
  /** Cancellations and erasures are remembered for longer than this and the longest ttl. */
  private static final Duration FURTHEST = Duration.ofDays(366);

  /** With a user's devices beside it, this fits even a topic with Kafka's default limit. */
  private static final int MOST_CARRIED_BYTES = 900 << 10;

  /** No input this short can grow past that, however it is spelt. */
  private static final int SURELY_CARRIED = MOST_CARRIED_BYTES / 16;

  private Admission() {}

  /**
   * Refuses a request that the later topics could not carry.
   *
   * @param size its bytes as it came
   */
  static void checkCarried(Notification request, int size, @Nullable Filled filled) {
    if (size + (filled == null ? 0 : filled.characters()) <= SURELY_CARRIED) {
      return;
    }
    long carried = Json.write(Prepared.content(request, filled).to(request.to()).build()).length;
    carried += filled == null ? 0 : Json.write(filled.variants()).length;
    if (carried > MOST_CARRIED_BYTES) {
      throw new InvalidInput(
          filled == null ? "" : "template",
          (filled == null ? "is " : "makes the request ")
              + carried
              + " bytes when written out; the limit is "
              + (MOST_CARRIED_BYTES >> 10)
              + " KiB");
    }
  }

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
