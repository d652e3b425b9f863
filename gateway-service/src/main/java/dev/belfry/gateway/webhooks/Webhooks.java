package dev.belfry.gateway.webhooks;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.settings.GatewaySettings;
import dev.belfry.settings.Settings;
import dev.belfry.settings.WebhookSettings;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;

/** Starts a caller for each configured webhook. */
@Singleton
class Webhooks {
  private static final Duration POLL = Duration.ofMillis(250);

  /** Calls outlast their last try only if their webhook was removed, or is hopelessly behind. */
  private static final Duration KEPT_BEYOND_LAST_TRY = Duration.ofDays(7);

  private final Settings settings;
  private final WebhookQueue queue;
  private final Vertx vertx;
  private final MeterRegistry registry;
  private final Clock clock;

  Webhooks(
      Settings settings, WebhookQueue queue, Vertx vertx, MeterRegistry registry, Clock clock) {
    this.settings = settings;
    this.queue = queue;
    this.vertx = vertx;
    this.registry = registry;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    wiring.onErase(Service.GATEWAY, WebhookQueue::erase);
    if (!settings.gateway().runs(GatewaySettings.Job.WEBHOOKS)) {
      return;
    }
    settings
        .apps()
        .forEach(
            (app, own) ->
                own.webhooks().forEach((name, webhook) -> start(wiring, app, name, webhook)));
    Duration longest =
        settings.apps().values().stream()
            .flatMap(app -> app.webhooks().values().stream())
            .map(WebhookSettings::giveUpAfter)
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    wiring.retention(
        Service.GATEWAY, "webhook_calls", "created_at", longest.plus(KEPT_BEYOND_LAST_TRY));
  }

  private void start(Wiring wiring, String app, String name, WebhookSettings webhook) {
    Receiver receiver =
        new Receiver("belfry.apps." + app + ".webhooks." + name, webhook, vertx, clock);
    WebhookCaller caller = new WebhookCaller(app, name, webhook, receiver, queue, registry, clock);
    wiring.chore(Service.GATEWAY, "webhook." + app + "." + name, POLL, caller::callDue);
  }
}
