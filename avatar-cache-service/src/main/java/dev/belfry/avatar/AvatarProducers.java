package dev.belfry.avatar;

import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.picture.Shrinker;
import dev.belfry.avatar.serving.DefaultPictures;
import dev.belfry.settings.AvatarSettings;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.InjectableInstance;
import io.quarkus.redis.client.RedisClientName;
import io.quarkus.redis.client.RedisOptionsCustomizer;
import io.quarkus.runtime.Startup;
import io.vertx.redis.client.Redis;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The beans that are made from settings. */
@Singleton
class AvatarProducers {
  private static final String REDIS_CLIENT = "pictures";

  @Produces
  @Singleton
  AvatarSettings settings(Settings all) {
    return all.avatars();
  }

  @Produces
  @Singleton
  Shrinker shrinker(AvatarSettings settings) {
    return new Shrinker(settings.size(), settings.maxPixels());
  }

  void close(@Disposes Shrinker shrinker) {
    shrinker.close();
  }

  /** Read at start-up, so that a bad file stops it. */
  @Produces
  @Singleton
  @Startup
  DefaultPictures defaultPictures(Settings all, Shrinker shrinker) {
    return DefaultPictures.read(all.apps(), shrinker);
  }

  @Produces
  @Singleton
  PictureCache cache(
      @RedisClientName(REDIS_CLIENT) InjectableInstance<Redis> redis,
      Settings all,
      MeterRegistry registry,
      Clock clock) {
    if (all.redis().url() == null) {
      throw new BadSetting("belfry.redis.url", "is required by the avatar cache");
    }
    return new PictureCache(redis.get(), all.avatars(), registry, clock);
  }

  /** Operators know this client's connection metrics as {@code avatar_redis_*}. */
  @Produces
  @Singleton
  RedisOptionsCustomizer metricsName() {
    return (client, options) -> {
      if (client.equals(REDIS_CLIENT)) {
        options.setMetricsName("avatar.redis");
      }
    };
  }
}
