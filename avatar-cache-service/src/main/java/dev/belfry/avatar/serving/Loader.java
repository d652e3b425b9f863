package dev.belfry.avatar.serving;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.cache.Entry;
import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.links.Source;
import dev.belfry.avatar.origin.Slots;
import dev.belfry.kit.guard.WebAddress;
import dev.belfry.settings.AvatarSettings;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Brings sources into the cache. Askers in this process share one load, and replicas take turns by
 * a claim in Redis, so concurrent askers cause one fetch.
 */
@Singleton
public final class Loader {
  private static final long CLAIM_POLL_MILLIS = 100;

  private final Vertx vertx;
  private final PictureCache cache;
  private final Lookups lookups;
  private final Refresher refresher;
  private final Slots slots;
  private final Duration claimTime;
  private final Clock clock;
  private final Map<String, Load> loads = new ConcurrentHashMap<>();

  private record Load(Promise<Entry> entry, AtomicBoolean urgent) {}

  public Loader(
      Vertx vertx,
      PictureCache cache,
      Lookups lookups,
      Refresher refresher,
      AvatarSettings settings,
      Clock clock) {
    this.vertx = vertx;
    this.cache = cache;
    this.lookups = lookups;
    this.refresher = refresher;
    this.slots = new Slots(settings.fetchesPerHost(), settings.maxBytes().bytes());
    this.claimTime = settings.fetchTimeout().multipliedBy(2);
    this.clock = clock;
  }

  /**
   * Starts to load those of the sources that need it. Nothing waits for them, and any that are left
   * out, for lack of room or of Redis, are loaded when a phone asks.
   */
  public void prefetch(List<Source> sources) {
    Map<String, Source> byLink = new LinkedHashMap<>();
    sources.stream()
        .filter(source -> !loads.containsKey(source.link()))
        .forEach(source -> byLink.put(source.link(), source));
    if (!byLink.isEmpty()) {
      cache
          .wanting(byLink.keySet())
          .onSuccess(links -> links.forEach(link -> load(requireNonNull(byLink.get(link)), false)));
    }
  }

  /** Gives an entry that is current, or one that tells of a failure. It never fails. */
  Future<Entry> load(Source source, boolean urgent) {
    Load mine = new Load(Promise.promise(), new AtomicBoolean(urgent));
    Load running = loads.putIfAbsent(source.link(), mine);
    if (running != null) {
      running.urgent().compareAndSet(false, urgent);
      return running.entry().future();
    }
    Future.succeededFuture(source.url())
        .map(WebAddress::parse)
        .compose(
            url ->
                slots
                    .enter(source.app(), url.host(), mine.urgent()::get)
                    .compose(slot -> inTurn(source, url, slot).andThen(ended -> slot.close())))
        .otherwise(cause -> refresher.failed(source, null, cause))
        .andThen(ended -> loads.remove(source.link()))
        .onComplete(mine.entry());
    return mine.entry().future();
  }

  private Future<Entry> inTurn(Source source, WebAddress url, Slots.Slot slot) {
    UUID claimant = UUID.randomUUID();
    return claim(source.link(), claimant)
        .compose(claimed -> cache.peek(source.link()))
        .compose(
            earlier ->
                earlier.isPresent() && !earlier.get().dueAt(clock.instant())
                    ? Future.succeededFuture(earlier.get())
                    : refresher
                        .refresh(source, url, earlier.orElse(null), slot)
                        .compose(entry -> store(source.link(), entry)))
        .andThen(ended -> cache.release(source.link(), claimant));
  }

  private Future<Void> claim(String link, UUID claimant) {
    return cache
        .claim(link, claimant, claimTime)
        .compose(
            claimed ->
                claimed
                    ? Future.succeededFuture()
                    : vertx.timer(CLAIM_POLL_MILLIS).compose(over -> claim(link, claimant)));
  }

  /** The link is looked at afterwards, since its sender may have been erased during the fetch. */
  private Future<Entry> store(String link, Entry entry) {
    return entry.failure() == FetchFailure.BUSY
        ? Future.succeededFuture(entry)
        : cache
            .put(link, entry)
            .compose(stored -> lookups.renew(link))
            .compose(known -> known ? Future.succeededFuture(0L) : cache.remove(List.of(link)))
            .transform(ended -> Future.succeededFuture(entry));
  }
}
