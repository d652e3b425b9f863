package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.protection.Sent;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.dispatch.transport.LateAnswers;
import dev.belfry.dispatch.transport.LateAnswers.Late;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.settings.ExpoSettings;
import dev.belfry.settings.Settings;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Asks for the receipts that are due. Most dead tokens and wrong credentials show only there. */
@Singleton
class Receipts {
  private static final Logger LOG = Logger.getLogger(Receipts.class);

  private static final int PATIENCE_SECONDS = 10;

  private static final Duration WHILE_UNANSWERED = Duration.ofSeconds(3);

  /** So many owners denied, with no good receipt among them, show that no platform works. */
  private static final int OWNERS_TO_PAUSE = 5;

  private final ReceiptLookups lookups = new ReceiptLookups(this::fetch);

  private final Settings settings;
  private final Vertx vertx;
  private final LateAnswers lateAnswers;
  private final Clock clock;

  Receipts(Settings settings, Vertx vertx, LateAnswers lateAnswers, Clock clock) {
    this.settings = settings;
    this.vertx = vertx;
    this.lateAnswers = lateAnswers;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    if (settings.apps().values().stream().anyMatch(app -> app.expo() != null)) {
      wiring.timers(Service.DISPATCH, Ticket.TIMER_KIND, this::poll);
    }
  }

  private void poll(Sql sql, List<Timer> due, Outbox outbox) {
    Instant now = clock.instant();
    List<Late> verdicts = new ArrayList<>();
    List<Timer> again = new ArrayList<>();
    // The tickets of an app that no longer uses Expo are let go.
    Map<String, List<Ticket>> byApp =
        due.stream()
            .map(timer -> timer.read(Ticket.class))
            .filter(ticket -> expo(ticket.delivery().app()).isPresent())
            .collect(Collectors.groupingBy(ticket -> ticket.delivery().app()));
    lookups.ask(byApp);
    byApp.forEach((app, tickets) -> verdicts.addAll(read(app, tickets, again, now)));
    new Timers(Service.DISPATCH).set(sql, again);
    if (!verdicts.isEmpty()) {
      lateAnswers.react(sql, verdicts, outbox);
    }
  }

  /** Returns one app's failures, and adds the tickets that have no receipt yet to {@code again}. */
  private List<Late> read(String app, List<Ticket> tickets, List<Timer> again, Instant now) {
    Duration delay = expo(app).orElseThrow().receiptDelay();
    List<Late> failures = new ArrayList<>();
    boolean anyOk = false;
    for (Ticket ticket : tickets) {
      JsonNode receipt = lookups.take(ticket).orElse(null);
      if (receipt != null && ExpoAnswers.isOk(receipt)) {
        anyOk = true;
      } else if (receipt != null && receipt.isObject()) {
        Instant sentAt = ticket.sentAt();
        failures.add(new Late(ticket.delivery(), ExpoAnswers.toFailure(receipt, sentAt), sentAt));
      } else if (!ticket.hasLapsed(now)) {
        again.add(
            receipt == null
                ? ticket.lookupAt(now.plus(untilAnswered(ticket, delay)))
                : ticket.nextLookup(now, delay));
      }
    }
    return anyOk ? failures : blameCredentialIfWidespread(failures);
  }

  /** Those that found no room are spread out, so that they do not all come again at once. */
  private Duration untilAnswered(Ticket ticket, Duration delay) {
    long spread = lookups.askedAbout(ticket) ? 0 : delay.toMillis();
    return WHILE_UNANSWERED.plusMillis(ThreadLocalRandom.current().nextLong(spread + 1));
  }

  private static List<Late> blameCredentialIfWidespread(List<Late> failures) {
    long owners =
        failures.stream()
            .filter(late -> late.answer() instanceof Answer.Denied)
            .map(late -> Sent.ownerOf(late.delivery()))
            .distinct()
            .count();
    return failures.stream()
        .map(
            late ->
                owners >= OWNERS_TO_PAUSE && late.answer() instanceof Answer.Denied denied
                    ? new Late(
                        late.delivery(), new Answer.Misconfigured(denied.code()), late.sentAt())
                    : late)
        .toList();
  }

  private Optional<ExpoSettings> expo(String app) {
    return settings.app(app).map(it -> it.settings().expo());
  }

  /** A request that fails gives no receipts, so its tickets are asked about again. */
  private CompletableFuture<JsonNode> fetch(String app, List<Ticket> tickets) {
    ExpoApi api = new ExpoApi(vertx, app, expo(app).orElseThrow());
    return api.receipts(tickets.stream().map(Ticket::id).toList())
        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .whenComplete((reply, failure) -> api.close())
        .thenApply(Receipts::receiptsIn)
        .exceptionally(
            failure -> {
              LOG.warnf("Expo's receipts for %s are put off: %s", app, Causes.describe(failure));
              return Json.object();
            });
  }

  private static JsonNode receiptsIn(Reply reply) {
    if (reply.status() != 200) {
      throw new IllegalStateException("Expo answered " + reply.status());
    }
    return reply.json().path("data");
  }
}
