package dev.belfry.avatar.serving;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.cache.Entry;
import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.links.Source;
import dev.belfry.avatar.picture.Picture;
import dev.belfry.avatar.serving.Served.Result;
import dev.belfry.pipeline.avatars.AvatarLinks;
import dev.belfry.settings.AvatarSettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Answers phones: the picture, else a stale copy, else the app's default, else a failure. */
@Singleton
public final class Avatars {
  /** A copy in hand is nearly always still right, so it is not held back for long. */
  private static final Duration WAIT_WITH_A_COPY = Duration.ofSeconds(1);

  private static final Duration WAIT_FOR_A_LINK = Duration.ofSeconds(3);

  private final PictureCache cache;
  private final Lookups lookups;
  private final Loader loader;
  private final DefaultPictures defaults;
  private final AvatarSettings settings;
  private final Clock clock;
  private final Map<Result, Counter> requests = new EnumMap<>(Result.class);

  public Avatars(
      PictureCache cache,
      Lookups lookups,
      Loader loader,
      DefaultPictures defaults,
      AvatarSettings settings,
      MeterRegistry registry,
      Clock clock) {
    this.cache = cache;
    this.lookups = lookups;
    this.loader = loader;
    this.defaults = defaults;
    this.settings = settings;
    this.clock = clock;
    for (Result result : Result.values()) {
      requests.put(
          result,
          Counter.builder("belfry.avatar.requests")
              .description("Phones' requests, by what they got")
              .tag("result", result.wire())
              .register(registry));
    }
  }

  /** Fails only if the link is not cached and PostgreSQL is away. */
  public Future<Served> serve(String link) {
    Future<Served> served =
        AvatarLinks.isLink(link)
            ? cache.use(link).compose(cached -> serve(link, cached.orElse(null)))
            : Future.succeededFuture(new Served.Unknown());
    return served.andThen(
        ended ->
            requireNonNull(requests.get(ended.succeeded() ? ended.result().result() : Result.ERROR))
                .increment());
  }

  private Future<Served> serve(String link, @Nullable Entry cached) {
    if (cached != null && !cached.dueAt(clock.instant())) {
      return Future.succeededFuture(answer(cached, Result.HIT));
    }
    return cached != null && cached.picture() != null
        ? revalidate(link, cached.picture())
        : fetch(link);
  }

  private Future<Served> revalidate(String link, Picture copy) {
    Served stale = new Served.Found(Result.STALE, copy, settings.failureMemory());
    return lookups
        .find(link)
        .compose(
            source ->
                source.isEmpty()
                    ? cache
                        .remove(List.of(link))
                        .<Served>transform(ended -> Future.succeededFuture(new Served.Unknown()))
                    : loader
                        .load(source.get(), true)
                        .map(entry -> entry.picture() == null ? stale : answer(entry, Result.HIT)))
        .timeout(
            Math.min(WAIT_WITH_A_COPY.toMillis(), settings.maxWait().toMillis()),
            TimeUnit.MILLISECONDS)
        .otherwise(stale);
  }

  private Future<Served> fetch(String link) {
    Instant deadline = clock.instant().plus(settings.maxWait());
    return lookups
        .await(link, Collections.min(List.of(WAIT_FOR_A_LINK, settings.maxWait())))
        .compose(
            source ->
                source.isEmpty()
                    ? Future.succeededFuture(new Served.Unknown())
                    : fetch(source.get(), deadline));
  }

  private Future<Served> fetch(Source source, Instant deadline) {
    cache.countMiss(source.app());
    return loader
        .load(source, true)
        .map(entry -> answer(entry, Result.MISS))
        .timeout(
            Math.max(1, Duration.between(clock.instant(), deadline).toMillis()),
            TimeUnit.MILLISECONDS)
        .otherwise(late -> fallback(source.app(), FetchFailure.TIMEOUT));
  }

  private Served answer(Entry entry, Result ifCurrent) {
    Picture picture = entry.picture();
    if (picture == null) {
      return fallback(entry.app(), requireNonNull(entry.failure()));
    }
    return entry.failure() != null
        ? new Served.Found(Result.STALE, picture, settings.failureMemory())
        : new Served.Found(
            ifCurrent, picture, Duration.between(clock.instant(), entry.checkAfter()));
  }

  private Served fallback(String app, FetchFailure failure) {
    Picture picture = defaults.byApp().get(app);
    return picture == null
        ? new Served.Failed(failure)
        : new Served.Found(Result.DEFAULT, picture, Duration.ZERO);
  }
}
