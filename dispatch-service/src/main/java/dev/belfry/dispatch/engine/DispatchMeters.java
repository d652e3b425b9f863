package dev.belfry.dispatch.engine;

import dev.belfry.contract.Environment;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.protection.State;
import dev.belfry.dispatch.transport.Credential;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The engine's metrics. Counters start at zero, so that their first step shows as a rate. */
@Singleton
class DispatchMeters {
  private static final String RETRIES = "belfry.retries";
  private static final String REPEATS = "belfry.repeats.skipped";
  private static final Duration[] BUCKETS =
      LongStream.of(
              10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000, 300_000,
              3_600_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;

  DispatchMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  Timer latency(Provider provider, Lane lane) {
    return Timer.builder("belfry.delivery.latency")
        .description("From when a notification was due until its provider accepted it")
        .tags("provider", provider.wire(), "lane", lane.wire())
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  Timer requests(Provider provider) {
    return Timer.builder("belfry.provider.request")
        .description("How long providers take to answer")
        .tags("provider", provider.wire())
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  void retried(Delivery delivery) {
    registry
        .counter(RETRIES, "app", delivery.app(), "provider", delivery.provider().wire())
        .increment();
  }

  void repeatSkipped(Delivery delivery) {
    registry.counter(REPEATS, "provider", delivery.provider().wire()).increment();
  }

  void watch(CredentialSender sender) {
    Credential credential = sender.credential();
    Environment environment = credential.environment();
    Tags owner = Tags.of("app", credential.app(), "provider", credential.provider().wire());
    Tags tags = owner.and("environment", environment == null ? "" : environment.wire());
    registry.counter(RETRIES, owner).increment(0);
    registry.counter(REPEATS, "provider", credential.provider().wire()).increment(0);
    gauge("belfry.sends.in.flight", tags, sender::inFlight);
    gauge("belfry.sends.queued", tags, sender::queued);
    gauge("belfry.sends.backlog", tags, sender::backlog);
    for (State state : State.values()) {
      gauge(
          "belfry.credential.state",
          tags.and("state", state.wire()),
          () -> sender.condition().state() == state ? 1 : 0);
    }
    if (sender.expiry().isPresent()) {
      gauge(
          "belfry.credential.expiry.seconds",
          tags,
          () -> sender.expiry().map(Instant::getEpochSecond).orElse(0L));
    }
  }

  private void gauge(String name, Tags tags, Supplier<Number> value) {
    Gauge.builder(name, value).tags(tags).register(registry);
  }
}
