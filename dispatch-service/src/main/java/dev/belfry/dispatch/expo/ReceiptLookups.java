package dev.belfry.dispatch.expo;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/**
 * The requests for receipts that are under way or lately answered. A slow one outlives the poll
 * that began it, and its tickets find the answer when they come round again. So one app's silent
 * Expo costs the others a moment, once. One thread uses it.
 */
final class ReceiptLookups {
  private static final int MOST_PER_REQUEST = 1000;
  private static final int MOST_UNDER_WAY_PER_APP = 4;
  private static final Duration PROMPT = Duration.ofSeconds(1);
  private static final Duration KEPT = Duration.ofMinutes(1);
  private static final int MOST_TICKETS_KEPT = 100_000;

  private final BiFunction<String, List<Ticket>, CompletableFuture<JsonNode>> fetch;
  private final Cache<String, CompletableFuture<JsonNode>> byTicket =
      Caffeine.newBuilder().expireAfterWrite(KEPT).maximumSize(MOST_TICKETS_KEPT).build();
  private final Map<String, List<CompletableFuture<JsonNode>>> underWay = new HashMap<>();

  /** The apps whose latest request was not answered promptly, and which are not waited for. */
  private final Set<String> slow = ConcurrentHashMap.newKeySet();

  /** {@code fetch} asks one app's Expo, and must end by itself and never fail. */
  ReceiptLookups(BiFunction<String, List<Ticket>, CompletableFuture<JsonNode>> fetch) {
    this.fetch = fetch;
  }

  /** Asks about the tickets that are not yet asked about, and waits a moment for the answers. */
  void ask(Map<String, List<Ticket>> byApp) {
    Map<CompletableFuture<JsonNode>, String> awaited = new HashMap<>();
    byApp.forEach((app, tickets) -> start(app, tickets, awaited));
    var unused =
        CompletableFuture.allOf(awaited.keySet().toArray(CompletableFuture<?>[]::new))
            .completeOnTimeout(null, PROMPT.toMillis(), TimeUnit.MILLISECONDS)
            .join();
    awaited.forEach(
        (request, app) -> {
          if (!request.isDone()) {
            slow.add(app);
          }
        });
  }

  /** A ticket's receipt, which is a missing node if Expo gave none; empty while that is unknown. */
  Optional<JsonNode> take(Ticket ticket) {
    CompletableFuture<JsonNode> request = byTicket.getIfPresent(ticket.id());
    if (request == null || !request.isDone()) {
      return Optional.empty();
    }
    byTicket.invalidate(ticket.id());
    return Optional.of(request.join().path(ticket.id()));
  }

  /** False if its app had too many requests under way. */
  boolean askedAbout(Ticket ticket) {
    return byTicket.getIfPresent(ticket.id()) != null;
  }

  private void start(
      String app, List<Ticket> tickets, Map<CompletableFuture<JsonNode>, String> awaited) {
    List<Ticket> left = tickets.stream().filter(ticket -> !askedAbout(ticket)).toList();
    List<CompletableFuture<JsonNode>> requests =
        underWay.computeIfAbsent(app, first -> new ArrayList<>());
    requests.removeIf(CompletableFuture::isDone);
    while (!left.isEmpty() && requests.size() < MOST_UNDER_WAY_PER_APP) {
      List<Ticket> part = left.subList(0, Math.min(left.size(), MOST_PER_REQUEST));
      left = left.subList(part.size(), left.size());
      boolean wait = !slow.contains(app);
      long began = System.nanoTime();
      CompletableFuture<JsonNode> request =
          fetch
              .apply(app, part)
              .whenComplete(
                  (receipts, failure) -> {
                    if (System.nanoTime() - began < PROMPT.toNanos()) {
                      slow.remove(app);
                    }
                  });
      requests.add(request);
      part.forEach(ticket -> byTicket.put(ticket.id(), request));
      if (wait) {
        awaited.put(request, app);
      }
    }
  }
}
