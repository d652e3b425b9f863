package dev.belfry.avatar;

import dev.belfry.avatar.cache.PictureCache;
import dev.belfry.avatar.cache.Usage;
import dev.belfry.avatar.links.LinkTable;
import dev.belfry.avatar.serving.Loader;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.AvatarSource;
import dev.belfry.pipeline.Command;
import dev.belfry.settings.AvatarSettings;
import dev.belfry.settings.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import io.vertx.core.Future;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Remembers and prefetches the pictures that the gateway announces, and looks after the links. */
@Singleton
class SourceStage {
  private final LinkTable links;
  private final Loader loader;
  private final PictureCache cache;
  private final AvatarSettings settings;
  private final MeterRegistry registry;
  private final Stages stages;
  private volatile Usage usage = new Usage(0, 0, 0, 0, 0);

  SourceStage(
      LinkTable links,
      Loader loader,
      PictureCache cache,
      Settings settings,
      MeterRegistry registry,
      Stages stages) {
    this.links = links;
    this.loader = loader;
    this.cache = cache;
    this.settings = settings.avatars();
    this.registry = registry;
    this.stages = stages;
  }

  @Incoming("avatar-sources")
  CompletionStage<Void> sources(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    // The offset waits for the links alone. A prefetch that is lost is made up when a phone asks.
    wiring.stage(
        Service.AVATAR,
        Stage.of(
                "sources",
                AvatarSource.class,
                (batch, outbox) -> loader.prefetch(links.remember(batch)))
            .every(Duration.ofMillis(20)));
    wiring.retention(Service.AVATAR, "links", "used_at", settings.linkRetention());
    wiring.onErase(Service.AVATAR, this::erase);
    wiring.chore(Service.AVATAR, "usage", Duration.ofSeconds(5), this::measure);
    gauge(
        "belfry.avatar.cache.bytes", "What the cached pictures take in Redis", () -> usage.bytes());
    gauge(
        "belfry.avatar.cache.budget.bytes",
        "What they may take",
        () -> settings.cacheSize().bytes());
    gauge("belfry.avatar.cache.pictures", "The pictures in Redis", () -> usage.pictures());
    gauge(
        "belfry.avatar.redis.up",
        "Whether Redis answered last time",
        () -> cache.redisIsUp() ? 1 : 0);
  }

  /** With Redis away this is an outage, and the whole erasure is tried again until it is back. */
  private void erase(Sql sql, Command.Erase erase) {
    List<String> forgotten = links.erase(sql, erase);
    if (!forgotten.isEmpty()) {
      await(cache.remove(forgotten));
    }
  }

  private boolean measure() {
    usage = await(cache.usage(null).otherwise(usage));
    return false;
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  private static <T> T await(Future<T> bounded) {
    return bounded.toCompletionStage().toCompletableFuture().join();
  }
}
