package dev.belfry.kit.edge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.belfry.kit.auth.Authenticator;
import dev.belfry.kit.auth.Identification;
import dev.belfry.kit.edge.EdgeRules.Work;
import dev.belfry.kit.http.Holdings;
import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.http.Problems;
import dev.belfry.kit.http.Shares;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.impl.RoutingContextInternal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One request on its way to a route. On the event loop, and so without a thread, it finds its
 * caller, gathers its body and waits for the caller's turn.
 */
final class PendingRequest {
  private static final String KEY = PendingRequest.class.getName();

  /** About what a connection and its headers take. */
  private static final int OVERHEAD = 8 << 10;

  private static final Duration TRY_AGAIN = Duration.ofSeconds(5);

  /** Transfers are long, so a place seldom comes free by waiting. */
  private static final Duration TRANSFER_PATIENCE = Duration.ofSeconds(5);

  private final RoutingContext routing;
  private final HttpServerRequest request;
  private final Context loop;
  private final Capacity capacity;
  private final EdgeRules rules;
  private final Authenticator callers;
  private final Holdings holdings;
  private final Client client;
  private Runnable route = () -> {};
  private Runnable abandon = () -> {};
  private volatile boolean handedOver;

  PendingRequest(
      RoutingContext routing, Capacity capacity, EdgeRules rules, Authenticator callers) {
    this.routing = routing;
    this.request = routing.request();
    this.loop = routing.vertx().getOrCreateContext();
    this.capacity = capacity;
    this.rules = rules;
    this.callers = callers;
    this.holdings = Holdings.begin(routing);
    this.client = new Client(routing, loop, capacity.stall());
  }

  static PendingRequest of(RoutingContext routing) {
    return requireNonNull(routing.get(KEY), "The request did not pass the edge");
  }

  void begin() {
    request.pause();
    routing.put(KEY, this);
    routing.addEndHandler(
        ended -> {
          if (ended.succeeded() || !handedOver) {
            holdings.release();
          }
          if (!handedOver) {
            loop.runOnContext(now -> abandon.run());
          }
          if (ended.succeeded()) {
            client.answered(capacity.memory(), holdings.party());
          }
        });
    step(
        () -> {
          Targets.check(
              request.method().name(), requireNonNullElse(request.path(), "/"), request.query());
          routing.next();
        });
  }

  /**
   * Runs {@code route} when its turn has come, after which the route releases the {@link Holdings};
   * or {@code abandon}, if the request ends before that.
   */
  void precede(Runnable route, Runnable abandon) {
    this.route = route;
    this.abandon = abandon;
    step(this::identify);
  }

  private void identify() {
    String authorization = request.getHeader("Authorization");
    String app = request.getHeader(Authenticator.APP_HEADER);
    Supplier<Identification> check = () -> Identification.of(callers, authorization, app);
    String fetching = callers.appWithJwks(authorization, app);
    if (fetching == null) {
      admit(check.get());
      return;
    }
    // Anybody can claim to be an app's user, so until that is checked it costs the app nothing
    // else.
    Party claimed = Party.backendOf("(unverified) " + fetching);
    Shares.Claim memory = reserve(claimed);
    await(
        capacity.verifiers(),
        claimed,
        1,
        thread ->
            loop.executeBlocking(check::get, false)
                .onComplete(
                    checked -> {
                      thread.release();
                      memory.release();
                      step(() -> admit(checked.result()));
                    }));
  }

  private void admit(Identification who) {
    who.attachTo(routing);
    Party party = who.party();
    holdings.chargeTo(party);
    reserve(party);
    Work work = rules.workOf(request.method().name(), routing.normalizedPath());
    if (work == Work.TRANSFER && party.user() == null && !party.equals(Party.STRANGERS)) {
      await(capacity.transfers(), party, 1, place -> proceed(null));
    } else if (party.equals(Party.STRANGERS) || client.declaredBytes() == 0) {
      // No route reads a stranger's body.
      queue(work, Buffer.buffer(0));
    } else {
      new BodyCollector(this, routing, client, party, body -> queue(work, body)).begin();
    }
  }

  private void queue(Work work, Buffer body) {
    ((RoutingContextInternal) routing).setBody(body);

    if (work == Work.NONE) {
      proceed(null);
      return;
    }
    boolean light =
        work == Work.PUBLISHING
            && EdgeRules.onlyPublished(body, request.headers().contains("Content-Encoding"));
    await(light ? capacity.publishing() : capacity.database(), holdings.party(), 1, this::proceed);
  }

  private void proceed(Shares.@Nullable Claim turn) {
    routing.addHeadersEndHandler(
        begun -> {
          // Only an answer that is written in parts can keep its thread waiting.
          if (routing.response().isChunked()) {
            client.watchAnswer();
            Shares.Claim writer =
                turn == null ? null : capacity.writers().tryClaim(holdings.party(), 1);
            if (turn != null && writer != null) {
              holdings.add(writer);
              turn.release();
            }
          }
        });
    handedOver = true;
    route.run();
  }

  /** A connection that is not being read still fills its buffers, so waiting takes memory too. */
  private Shares.Claim reserve(Party party) {
    long body = Math.min(client.declaredBytes(), BodyCollector.UNRESERVED);
    Shares.Claim memory = capacity.memory().tryClaim(party, OVERHEAD + body);
    if (memory == null) {
      throw Problem.tryLater(429, "This caller has too many requests in flight", TRY_AGAIN);
    }
    return holdings.add(memory);
  }

  void awaitRoomFor(long bodyBytes, Runnable then) {
    await(capacity.largeBodies(), holdings.party(), bodyBytes, room -> then.run());
  }

  private void await(Shares shares, Party party, long amount, Consumer<Shares.Claim> then) {
    CompletableFuture<Boolean> granted = new CompletableFuture<>();
    Shares.Claim claim = holdings.add(shares.claim(party, amount, () -> granted.complete(true)));
    if (granted.isDone()) {
      then.accept(claim);
      return;
    }
    boolean transfer = shares.equals(capacity.transfers());
    Duration patience = transfer ? TRANSFER_PATIENCE : capacity.patience();
    long timer = routing.vertx().setTimer(patience.toMillis(), due -> granted.complete(false));
    var unused =
        granted.thenAccept(
            inTime -> {
              routing.vertx().cancelTimer(timer);
              Runnable next = inTime ? () -> then.accept(claim) : () -> refuse(busy(transfer));
              loop.runOnContext(resumed -> step(next));
            });
  }

  private static Problem busy(boolean transfer) {
    return transfer
        ? Problem.tryLater(
            429, "This app has as many imports and exports running as it may", TRY_AGAIN)
        : Problem.tryLater(503, "This caller's earlier requests are still running", TRY_AGAIN);
  }

  /** Goes on, unless the request has ended meanwhile. */
  void step(Runnable next) {
    try {
      if (!holdings.released()) {
        next.run();
      }
    } catch (RuntimeException e) {
      refuse(Problems.explain(e));
    }
  }

  void refuse(Problem problem) {
    if (!routing.response().headWritten() && !routing.response().closed()) {
      String path = requireNonNullElse(request.path(), "/");
      Problem.send(rules.refusal(path, problem), routing.response());
    }
    holdings.release();
  }
}
