package dev.belfry.avatar;

import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.links.LinkTable;
import dev.belfry.avatar.origin.Origins;
import dev.belfry.avatar.picture.Shrinker;
import dev.belfry.avatar.serving.Avatars;
import dev.belfry.avatar.serving.DefaultPictures;
import dev.belfry.avatar.serving.Loader;
import dev.belfry.avatar.serving.Lookups;
import dev.belfry.avatar.serving.Refresher;
import dev.belfry.settings.AvatarSettings;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Secret;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Puts the service together from its plain classes. */
@Singleton
class AvatarProducers {
  private final Shrinker shrinker;
  private final PictureCache cache;
  private final Loader loader;
  private final Avatars avatars;

  AvatarProducers(Vertx vertx, Settings all, LinkTable links, MeterRegistry registry, Clock clock) {
    Secret redis = all.redis().url();
    if (redis == null) {
      throw new BadSetting("belfry.redis.url", "is required by the avatar cache");
    }
    AvatarSettings settings = all.avatars();
    Lookups lookups = new Lookups(vertx, links, clock);
    this.shrinker = new Shrinker(settings.size(), settings.maxPixels());
    this.cache = new PictureCache(vertx, redis, settings, registry, clock);
    Refresher refresher =
        new Refresher(new Origins(vertx, settings), shrinker, settings, registry, clock);
    this.loader = new Loader(vertx, cache, lookups, refresher, settings, clock);
    this.avatars =
        new Avatars(
            cache,
            lookups,
            loader,
            DefaultPictures.read(all.apps(), shrinker),
            settings,
            registry,
            clock);
  }

  @Produces
  @Singleton
  PictureCache cache() {
    return cache;
  }

  @Produces
  @Singleton
  Loader loader() {
    return loader;
  }

  @Produces
  @Singleton
  Avatars avatars() {
    return avatars;
  }

  @PreDestroy
  void close() {
    shrinker.close();
  }
}
