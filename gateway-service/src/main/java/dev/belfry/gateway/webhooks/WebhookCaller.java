package dev.belfry.gateway.webhooks;

import dev.belfry.pipeline.Ids;
import dev.belfry.settings.WebhookSettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Works through one webhook's queue on a thread of its own, so it can hold up no other. */
final class WebhookCaller {
  private static final Logger LOG = Logger.getLogger(WebhookCaller.class);
  private static final Duration LEASE_MARGIN = Duration.ofSeconds(10);

  private final String app;
  private final String name;
  private final WebhookSettings settings;
  private final Receiver receiver;
  private final WebhookQueue queue;
  private final Clock clock;
  private final Counter taken;
  private final Counter retried;
  private final Counter abandoned;
  private boolean failing;

  WebhookCaller(
      String app,
      String name,
      WebhookSettings settings,
      Receiver receiver,
      WebhookQueue queue,
      MeterRegistry registry,
      Clock clock) {
    this.app = app;
    this.name = name;
    this.settings = settings;
    this.receiver = receiver;
    this.queue = queue;
    this.clock = clock;
    this.taken = counter(registry, "taken");
    this.retried = counter(registry, "retried");
    this.abandoned = counter(registry, "abandoned");
  }

  /** Makes one round of calls side by side, and returns whether there were any. */
  boolean callDue() {
    List<WebhookQueue.Call> calls =
        queue.lease(app, name, settings.maxInFlight(), settings.timeout().plus(LEASE_MARGIN));
    if (calls.isEmpty()) {
      return false;
    }
    List<CompletableFuture<CallResult>> results =
        calls.stream()
            .map(call -> receiver.call("msg_" + Ids.of(name, call.body()), call.body()))
            .toList();
    List<WebhookQueue.Call> ended = new ArrayList<>();
    List<WebhookQueue.Retry> retries = new ArrayList<>();
    String trouble = null;
    for (int at = 0; at < calls.size(); at++) {
      WebhookQueue.Call call = calls.get(at);
      CallResult result = results.get(at).join();
      if (result.taken()) {
        taken.increment();
        ended.add(call);
        continue;
      }
      trouble = result.cause();
      Optional<Instant> next =
          result.nextTry(call, settings, ThreadLocalRandom.current().nextDouble(), clock.instant());
      (next.isPresent() ? retried : abandoned).increment();
      next.ifPresentOrElse(
          due -> retries.add(new WebhookQueue.Retry(call, due)), () -> ended.add(call));
    }
    queue.settle(ended, retries);
    logChange(trouble);
    return true;
  }

  private void logChange(@Nullable String trouble) {
    if (trouble != null && !failing) {
      LOG.warnf("The webhook %s of %s is failing: %s", name, app, trouble);
    } else if (trouble == null && failing) {
      LOG.infof("The webhook %s of %s takes calls again", name, app);
    }
    failing = trouble != null;
  }

  private Counter counter(MeterRegistry registry, String result) {
    return registry.counter("belfry.webhook.calls", "app", app, "webhook", name, "result", result);
  }
}
