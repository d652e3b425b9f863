package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.dispatch.transport.LateAnswers;
import dev.belfry.dispatch.transport.LateAnswers.Late;
import dev.belfry.kit.Causes;
import dev.belfry.kit.Service;
import dev.belfry.kit.Wiring;
import dev.belfry.kit.kafka.Outbox;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Asks for the receipts that are due. Most dead tokens and wrong credentials show only there. */
@Singleton
class Receipts {
  private static final Logger LOG = Logger.getLogger(Receipts.class);
  private static final int MOST_PER_REQUEST = 1000;
  private static final int PATIENCE_SECONDS = 10;

  private record Asking(
      List<Ticket> tickets, Duration delay, CompletableFuture<JsonNode> receipts) {}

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
    for (Asking asking : ask(due)) {
      JsonNode receipts = asking.receipts().join();
      for (Ticket ticket : asking.tickets()) {
        JsonNode receipt = receipts.path(ticket.id());
        if (!receipt.isObject()) {
          if (!ticket.hasLapsed(now)) {
            again.add(ticket.nextAsking(now, asking.delay()));
          }
        } else if (!ExpoAnswers.isOk(receipt)) {
          Instant sentAt = ticket.sentAt();
          verdicts.add(new Late(ticket.delivery(), ExpoAnswers.toFailure(receipt, sentAt), sentAt));
        }
      }
    }
    new Timers(Service.DISPATCH).set(sql, again);
    if (!verdicts.isEmpty()) {
      lateAnswers.react(sql, verdicts, outbox);
    }
  }

  /** Every app is asked at once. The tickets of an app that no longer uses Expo are let go. */
  private List<Asking> ask(List<Timer> due) {
    List<Asking> askings = new ArrayList<>();
    due.stream()
        .map(timer -> timer.read(Ticket.class))
        .collect(Collectors.groupingBy(ticket -> ticket.delivery().app()))
        .forEach(
            (app, tickets) -> {
              ExpoSettings expo = settings.app(app).map(it -> it.settings().expo()).orElse(null);
              for (int at = 0; expo != null && at < tickets.size(); at += MOST_PER_REQUEST) {
                List<Ticket> part =
                    tickets.subList(at, Math.min(tickets.size(), at + MOST_PER_REQUEST));
                askings.add(new Asking(part, expo.receiptDelay(), fetch(app, expo, part)));
              }
            });
    return askings;
  }

  /** A request that fails gives no receipts, so its tickets are asked about again. */
  private CompletableFuture<JsonNode> fetch(String app, ExpoSettings expo, List<Ticket> tickets) {
    ExpoApi api = new ExpoApi(vertx, app, expo);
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
