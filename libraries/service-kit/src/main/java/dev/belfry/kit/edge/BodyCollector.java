package dev.belfry.kit.edge;

import dev.belfry.kit.http.Bodies;
import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Problem;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Consumer;

/** Collects one body on the event loop, within a size and a time. */
final class BodyCollector {
  /** A larger body waits for room before the rest of it is read. */
  static final int UNRESERVED = 96 << 10;

  /** A batch of notifications, and what gzip can add to it. */
  private static final int LARGEST = (2 << 20) + (32 << 10);

  /** Beyond the first period, a body must bring this much in each. */
  private static final int LEAST_PER_PERIOD = 16 << 10;

  private final PendingRequest pending;
  private final RoutingContext routing;
  private final HttpServerRequest request;
  private final Client client;
  private final int limit;
  private final Consumer<Buffer> whenWhole;
  private Buffer body = Buffer.buffer();
  private boolean reserved;
  private boolean done;
  private long timer;

  BodyCollector(
      PendingRequest pending,
      RoutingContext routing,
      Client client,
      Party party,
      Consumer<Buffer> whenWhole) {
    this.pending = pending;
    this.routing = routing;
    this.request = routing.request();
    this.client = client;
    this.limit = party.user() == null ? LARGEST : UNRESERVED;
    this.whenWhole = whenWhole;
  }

  void begin() {
    long declared = client.declaredBytes();
    if (declared > limit && declared != Client.UNDECLARED) {
      giveUp();
      return;
    }
    if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
      routing.response().writeContinue();
    }
    request.handler(this::take).endHandler(ended -> finish());
    read();
  }

  private void read() {
    expectMore();
    request.resume();
  }

  private void expectMore() {
    int before = body.length();
    timer =
        client.afterStall(
            () -> {
              if (body.length() - before >= LEAST_PER_PERIOD) {
                expectMore();
              } else {
                done = true;
                routing.response().putHeader("Connection", "close");
                pending.refuse(Problem.of(408, "The body did not arrive in time"));
                client.hangUp();
              }
            });
  }

  private void take(Buffer part) {
    if (done) {
      return;
    }
    if (routing.response().ended() || body.length() + part.length() > limit) {
      giveUp();
      return;
    }
    body.appendBuffer(part);
    if (body.length() > UNRESERVED && !reserved) {
      reserved = true;
      request.pause();
      routing.vertx().cancelTimer(timer);
      pending.step(() -> pending.awaitRoomFor(Math.min(client.declaredBytes(), limit), this::read));
    }
  }

  /** The route refuses it, since it knows its own limit and who may call it. */
  private void giveUp() {
    routing.put(Bodies.TOO_LARGE, true);
    body = Buffer.buffer(0);
    finish();
  }

  private void finish() {
    if (!done) {
      done = true;
      routing.vertx().cancelTimer(timer);
      pending.step(() -> whenWhole.accept(body));
    }
  }
}
