package dev.belfry.pipeline.lanes;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Urgency;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Request;
import dev.belfry.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Each app's share of the express lane. An app that passes it in one second takes the bulk lane
 * until it has kept within it for a whole second, so that a flood does not hop between the lanes.
 *
 * <p>It counts by when requests are due, not by when they are read, so a backlog of ordinary
 * traffic is no flood. Thread-safe.
 */
public final class ExpressShare {
  /** Calls and urgent alerts have a share of their own, so that they pass their app's campaign. */
  private record Second(String app, boolean urgent, long epochSecond) {}

  private final long perSecond;
  private final Cache<Second, AtomicLong> spent =
      Caffeine.newBuilder()
          .maximumSize(50_000)
          .expireAfterWrite(Duration.ofMinutes(1))
          .executor(Runnable::run)
          .build();

  /** 0 is no limit. */
  public ExpressShare(long perSecond) {
    this.perSecond = perSecond;
  }

  /** An app that is alone has nobody to delay, and no limit. */
  public static long perSecond(Settings settings) {
    return settings.apps().size() > 1 ? settings.fairness().expressPerSecond() : 0;
  }

  public static ExpressShare of(Settings settings) {
    return new ExpressShare(perSecond(settings));
  }

  public static boolean urgent(Notification content) {
    return content.kind() == Kind.VOIP
        || content.urgency() == Urgency.TIME_SENSITIVE
        || content.urgency() == Urgency.CRITICAL;
  }

  /** The request in the lane that its cost and its app's share allow. */
  public Request admit(Request request, Instant at) {
    if (request.message().lane() == Lane.BULK) {
      return request;
    }
    Cost cost = Cost.of(request);
    return cost.fitsExpress()
            && spend(request.app(), urgent(request.message().content()), cost.units(), at)
        ? request
        : request.inLane(Lane.BULK);
  }

  /** Counts the units, and returns whether the app is still within its share. */
  public boolean spend(String app, boolean urgent, long units, Instant at) {
    if (perSecond == 0) {
      return true;
    }
    long second = at.getEpochSecond();
    long now =
        spent.get(new Second(app, urgent, second), first -> new AtomicLong()).addAndGet(units);
    AtomicLong before = spent.getIfPresent(new Second(app, urgent, second - 1));
    return now <= perSecond && (before == null || before.get() <= perSecond);
  }
}
