package dev.belfry.avatar.serving;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.Unavailable;
import dev.belfry.avatar.cache.Entry;
import dev.belfry.avatar.links.Source;
import dev.belfry.avatar.origin.Fetched;
import dev.belfry.avatar.origin.Origins;
import dev.belfry.avatar.origin.Slots;
import dev.belfry.avatar.origin.Validators;
import dev.belfry.avatar.picture.Picture;
import dev.belfry.avatar.picture.Shrinker;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.guard.AddressRefused;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.settings.AvatarSettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Asks an origin for a source, and makes its answer into the next cache entry. */
@Singleton
public final class Refresher {
  private static final Logger LOG = Logger.getLogger(Refresher.class);
  private static final String FETCHED = "fetched";
  private static final String NOT_MODIFIED = "not-modified";

  private final Origins origins;
  private final Shrinker shrinker;
  private final Freshness freshness;
  private final MeterRegistry registry;
  private final Timer time;
  private final Clock clock;

  public Refresher(
      Origins origins,
      Shrinker shrinker,
      AvatarSettings settings,
      MeterRegistry registry,
      Clock clock) {
    this.origins = origins;
    this.shrinker = shrinker;
    this.freshness = new Freshness(settings.revalidateAfter(), settings.failureMemory());
    this.registry = registry;
    this.time =
        Timer.builder("belfry.avatar.fetch")
            .description("The time to fetch and shrink a source")
            .register(registry);
    this.clock = clock;
    Stream.concat(
            Stream.of(FETCHED, NOT_MODIFIED),
            Stream.of(FetchFailure.values()).map(FetchFailure::wire))
        .forEach(this::fetches);
  }

  /** Never fails: a failure is an entry too. */
  Future<Entry> refresh(Source source, WebAddress url, @Nullable Entry earlier, Slots.Slot slot) {
    Timer.Sample started = Timer.start(registry);
    return origins
        .fetch(url, earlier == null ? Validators.NONE : earlier.validators(), slot)
        .compose(fetched -> entry(source.app(), fetched, earlier))
        .otherwise(cause -> failed(source, earlier, cause))
        .andThen(ended -> started.stop(time));
  }

  Entry failed(Source source, @Nullable Entry earlier, Throwable cause) {
    Unavailable known = Causes.find(cause, Unavailable.class);
    FetchFailure failure =
        known != null
            ? known.failure()
            : cause instanceof AddressRefused ? FetchFailure.ADDRESS_REFUSED : FetchFailure.BUSY;
    LOG.debugf("An avatar of %s is unavailable: %s", source.app(), Causes.describe(cause));
    fetches(failure.wire()).increment();
    return freshness.failed(source.app(), earlier, failure, clock.instant());
  }

  private Future<Entry> entry(String app, Fetched fetched, @Nullable Entry earlier) {
    if (fetched instanceof Fetched.Changed changed) {
      return Future.fromCompletionStage(shrinker.shrink(changed.file()))
          .map(picture -> good(FETCHED, app, picture, changed.validators(), fetched));
    }
    Entry same = requireNonNull(earlier, "Only an entry has validators");
    return Future.succeededFuture(
        good(NOT_MODIFIED, app, requireNonNull(same.picture()), same.validators(), fetched));
  }

  private Entry good(
      String result, String app, Picture picture, Validators validators, Fetched fetched) {
    fetches(result).increment();
    return freshness.good(app, picture, validators, fetched.maxAge(), clock.instant());
  }

  private Counter fetches(String result) {
    return Counter.builder("belfry.avatar.fetches")
        .description("Requests to origins, by how they ended")
        .tag("result", result)
        .register(registry);
  }
}
