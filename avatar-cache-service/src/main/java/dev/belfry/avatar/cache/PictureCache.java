package dev.belfry.avatar.cache;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.belfry.avatar.FetchFailure;
import dev.belfry.avatar.origin.Validators;
import dev.belfry.avatar.picture.Picture;
import dev.belfry.contract.Json;
import dev.belfry.settings.AvatarSettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.Response;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The cache that all replicas share. What a fetch needs of it never fails: while Redis is away, a
 * small store in this process stands in. Clearing and statistics then fail with {@link Outage}.
 */
public final class PictureCache {
  /** What Redis spends on an entry's keys and bookkeeping, roughly. */
  private static final int OVERHEAD = 400;

  private static final int STAND_IN_BYTES = 8 << 20;

  private final Scripts scripts;
  private final AvatarSettings settings;
  private final Counter evictions;

  /** Short-lived, because an erasure or a clearing on another replica does not reach it. */
  private final Cache<String, Entry> standIn =
      Caffeine.newBuilder()
          .maximumWeight(STAND_IN_BYTES)
          .<String, Entry>weigher((link, entry) -> OVERHEAD + bytes(entry).length)
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  /** An entry without its picture, as Redis holds it. */
  record Facts(String app, Validators validators, @Nullable FetchFailure failure) {}

  public PictureCache(Redis redis, AvatarSettings settings, MeterRegistry registry, Clock clock) {
    this.scripts = new Scripts(redis, clock);
    this.settings = settings;
    this.evictions =
        Counter.builder("belfry.avatar.evictions")
            .description("Pictures that made room for others")
            .register(registry);
  }

  /** Reads an entry for a phone, which makes it the most recently used and counts as a hit. */
  public Future<Optional<Entry>> use(String link) {
    return read("use", link);
  }

  public Future<Optional<Entry>> peek(String link) {
    return read("peek", link);
  }

  public void countMiss(String app) {
    scripts.run("miss", List.of(app));
  }

  /** Those of the links that are absent or due for a check. The others are about to be used. */
  public Future<List<String>> wanting(Collection<String> links) {
    return scripts
        .run("wanting", List.copyOf(links))
        .map(reply -> reply.stream().map(Response::toString).toList());
  }

  public Future<Void> put(String link, Entry entry) {
    byte[] facts = Json.write(new Facts(entry.app(), entry.validators(), entry.failure()));
    byte[] picture = bytes(entry);
    Duration kept = entry.picture() == null ? settings.failureMemory() : settings.linkRetention();
    List<?> arguments =
        List.of(
            link,
            entry.app(),
            facts,
            picture,
            entry.checkAfter().toEpochMilli(),
            kept.toMillis(),
            OVERHEAD + facts.length + picture.length,
            settings.cacheSize().bytes());
    return scripts
        .run("put", arguments)
        .transform(
            reply -> {
              if (reply.succeeded()) {
                evictions.increment(reply.result().toDouble());
                standIn.invalidate(link);
              } else {
                standIn.put(link, entry);
              }
              return Future.succeededFuture();
            });
  }

  /** Whether this replica may fetch the link now. The claim lapses, should the replica die. */
  public Future<Boolean> claim(String link, UUID claimant, Duration time) {
    return scripts
        .run("claim", List.of(link, claimant, time.toMillis()))
        .map(reply -> reply.toInteger() == 1)
        .otherwise(true);
  }

  public void release(String link, UUID claimant) {
    scripts.run("release", List.of(link, claimant));
  }

  /** Gives the number of pictures removed. */
  public Future<Long> remove(Collection<String> links) {
    standIn.invalidateAll(links);
    return scripts.run("remove", List.copyOf(links)).map(Response::toLong);
  }

  /** Removes one app's entries, or all of them, in steps short enough not to hold Redis up. */
  public Future<Long> clear(@Nullable String app) {
    standIn.invalidateAll();
    return clearFrom("0", requireNonNullElse(app, ""));
  }

  /** Also drops the records of entries that have outlived their retention. */
  public Future<Usage> usage(@Nullable String app) {
    return scripts
        .run("usage", List.of(requireNonNullElse(app, ""), settings.linkRetention().toMillis()))
        .map(
            reply ->
                new Usage(
                    reply.get(0).toLong(),
                    reply.get(1).toLong(),
                    reply.get(2).toLong(),
                    reply.get(3).toLong(),
                    reply.get(4).toLong()));
  }

  public boolean redisIsUp() {
    return scripts.up();
  }

  private Future<Long> clearFrom(String cursor, String app) {
    return scripts
        .run("clear", List.of(cursor, app))
        .compose(
            reply -> {
              String next = reply.get(0).toString();
              long removed = reply.get(1).toLong();
              return next.equals("0")
                  ? Future.succeededFuture(removed)
                  : clearFrom(next, app).map(more -> removed + more);
            });
  }

  private Future<Optional<Entry>> read(String operation, String link) {
    return scripts
        .run(operation, List.of(link))
        .map(reply -> reply.size() == 0 ? Optional.<Entry>empty() : Optional.of(entry(reply)))
        .otherwiseEmpty()
        .map(
            found ->
                found != null && found.isPresent()
                    ? found
                    : Optional.ofNullable(standIn.getIfPresent(link)));
  }

  private static Entry entry(Response reply) {
    Facts facts = Json.read(reply.get(0).toBytes(), Facts.class);
    byte[] picture = reply.get(1).toBytes();
    return new Entry(
        facts.app(),
        picture.length == 0 ? null : new Picture(picture),
        facts.validators(),
        facts.failure(),
        Instant.ofEpochMilli(reply.get(2).toLong()));
  }

  private static byte[] bytes(Entry entry) {
    return entry.picture() == null ? new byte[0] : entry.picture().bytes();
  }
}
