package dev.belfry.simulator.standin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.credentials.Account;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Script;
import dev.belfry.simulator.wire.Connection;
import dev.belfry.simulator.wire.Endpoint;
import dev.belfry.simulator.wire.Exchange;
import dev.belfry.simulator.wire.Json;
import dev.belfry.simulator.wire.Request;
import dev.belfry.simulator.wire.Response;
import io.netty.util.AttributeKey;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A simulated provider. A request is examined first, so an invalid one is refused whatever the
 * script says and uses up no rule. It is recorded before it is answered.
 */
public abstract class StandIn extends Script implements Endpoint {
  private static final String ALL_APPS = "";
  private static final AttributeKey<Set<Tally>> COUNTED_IN =
      AttributeKey.valueOf(StandIn.class, "countedIn");

  private final String provider;
  private final int usualStreams;
  private final Journal journal;
  private final Clock clock;
  private final Map<String, Tally> tallies = new ConcurrentHashMap<>();
  private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
  private volatile int streams;

  protected StandIn(String provider, int usualStreams, Journal journal, Clock clock) {
    this.provider = provider;
    this.usualStreams = usualStreams;
    this.streams = usualStreams;
    this.journal = journal;
    this.clock = clock;
  }

  /**
   * Checks the request. What it gives is called only if no fault keeps the provider from taking it.
   */
  protected abstract Supplier<Response> examine(Exchange exchange, Attempt attempt) throws Refusal;

  /** Puts a refusal in the provider's own error shape. */
  protected abstract Response render(Refusal refusal, Request request);

  /** The provider's name in the journal and the control API. */
  public String provider() {
    return provider;
  }

  /** Sets how many streams each HTTP/2 connection may have open, for open connections too. */
  public void limitStreams(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("The stream limit must be at least 1, not " + limit);
    }
    streams = limit;
    connections.forEach(connection -> connection.limitStreams(limit));
  }

  public Counts counts() {
    return counts(ALL_APPS);
  }

  public Counts counts(String app) {
    return tallies.getOrDefault(app, new Tally()).counts();
  }

  /** Ends the rules, lifts the stream limit, and starts the counts again. */
  public void reset() {
    clear();
    if (streams != usualStreams) {
      limitStreams(usualStreams);
    }
    tallies.clear();
  }

  @Override
  public int initialStreams() {
    return streams;
  }

  @Override
  public void opened(Connection connection) {
    tally(ALL_APPS).connected();
    connections.add(connection);
    connection.channel().attr(COUNTED_IN).set(new HashSet<>());
    connection.channel().closeFuture().addListener(unused -> connections.remove(connection));
  }

  @Override
  public void streamRefused() {
    tally(ALL_APPS).streamRefused();
  }

  @Override
  public void handle(Exchange exchange) {
    Request request = exchange.request();
    var attempt = new Attempt();
    Supplier<Response> success;
    try {
      Refusal.unless(
          request.size() <= Request.MAX_BODY_BYTES,
          413,
          "PayloadTooLarge",
          "The body is over 1 MiB");
      success = examine(exchange, attempt);
    } catch (Refusal refusal) {
      count(exchange, attempt.app);
      write(
          request,
          attempt,
          new Ending(refusal.status(), refusal.reason(), refusal.detail(), false));
      exchange.respond(render(refusal, request));
      return;
    }
    count(exchange, attempt.app);
    play(
        take(attempt.app, attempt.pushes.stream().map(Attempt.Push::token).toList()),
        exchange,
        attempt,
        success);
  }

  protected final Instant now() {
    return clock.instant();
  }

  protected final int streamLimit() {
    return streams;
  }

  protected final void countAuthToken(Account account) {
    tally(ALL_APPS).authToken();
    tally(account.name()).authToken();
  }

  private void play(Fault fault, Exchange exchange, Attempt attempt, Supplier<Response> success) {
    Response usual = fault.accepting() ? success.get() : Response.empty(0);
    Runnable action =
        switch (fault.kind()) {
          case PASS -> () -> exchange.respond(usual);
          case GO_AWAY -> () -> exchange.respondAndGoAway(usual);
          case STATUS -> () -> exchange.respond(scripted(fault, exchange.request()));
          case RESET -> exchange::reset;
          case CLOSE -> () -> exchange.connection().close();
          case HANG, OMIT -> () -> {};
        };
    Ending ending =
        switch (fault.kind()) {
          case PASS, GO_AWAY -> new Ending(usual.status(), null, null, true);
          case STATUS -> new Ending(fault.status(), fault.reason(), "scripted", fault.accepting());
          case RESET, CLOSE, HANG, OMIT ->
              new Ending(
                  0, fault.kind().name().toLowerCase(Locale.ROOT), "scripted", fault.accepting());
        };
    write(exchange.request(), attempt, ending);
    exchange.after(fault.delay(), action);
  }

  private Response scripted(Fault fault, Request request) {
    String body = fault.body();
    if (body != null) {
      return new Response(fault.status(), fault.headers(), body);
    }
    Instant timestamp = fault.timestamp();
    JsonNode particulars = timestamp == null ? null : Json.of(timestamp.toEpochMilli());
    Response response =
        render(
            new Refusal(fault.status(), fault.reason(), "Scripted in the simulator", particulars),
            request);
    for (Map.Entry<String, String> header : fault.headers().entrySet()) {
      response = response.with(header.getKey(), header.getValue());
    }
    return response;
  }

  private record Ending(
      int status, @Nullable String reason, @Nullable String detail, boolean taken) {}

  private void write(Request request, Attempt attempt, Ending ending) {
    if (attempt.pushes.isEmpty()) {
      attempt.to("", request.text());
    }
    Instant at = now();
    // A copy, because a view would keep the whole request in memory.
    Map<String, String> headers = Map.copyOf(request.headers());
    for (Attempt.Push push : attempt.pushes) {
      String reason = push.error() == null ? ending.reason() : push.error();
      boolean accepted = ending.taken() && attempt.delivers && push.error() == null;
      journal.add(
          sequence ->
              new Received(
                  sequence,
                  at,
                  provider,
                  attempt.app,
                  attempt.environment,
                  push.token(),
                  request.path(),
                  headers,
                  push.body(),
                  ending.status(),
                  reason,
                  ending.detail(),
                  accepted));
    }
  }

  private void count(Exchange exchange, @Nullable String app) {
    List<Tally> counted =
        app == null ? List.of(tally(ALL_APPS)) : List.of(tally(ALL_APPS), tally(app));
    Connection connection = exchange.connection();
    if (app != null && connection.channel().attr(COUNTED_IN).get().add(counted.get(1))) {
      counted.get(1).connected();
    }
    counted.forEach(tally -> tally.began(connection.openStreams()));
    exchange.onEnd(() -> counted.forEach(Tally::ended));
  }

  private Tally tally(String app) {
    return tallies.computeIfAbsent(app, unused -> new Tally());
  }
}
