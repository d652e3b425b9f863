package dev.belfry.kit.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Counts the outcomes and dead letters that this process publishes. */
final class OutcomeMeters {
  private record Labels(
      String app, @Nullable Provider provider, Status status, @Nullable String reason) {}

  private final MeterRegistry registry;
  private final Map<Labels, Counter> outcomes = new ConcurrentHashMap<>();

  OutcomeMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  void count(Outcome outcome) {
    Labels labels =
        new Labels(outcome.app(), outcome.provider(), outcome.status(), outcome.reason());
    outcomes.computeIfAbsent(labels, this::counter).increment();
  }

  void count(DeadLetter letter) {
    registry
        .counter(
            "belfry.dead.letters",
            "app",
            requireNonNullElse(letter.app(), ""),
            "provider",
            label(letter.provider()),
            "reason",
            letter.reason())
        .increment();
  }

  private Counter counter(Labels labels) {
    return Counter.builder("belfry.outcomes")
        .tag("app", labels.app())
        .tag("provider", label(labels.provider()))
        .tag("status", labels.status().wire())
        .tag("reason", requireNonNullElse(labels.reason(), ""))
        .register(registry);
  }

  private static String label(@Nullable Provider provider) {
    return provider == null ? "" : provider.wire();
  }
}
