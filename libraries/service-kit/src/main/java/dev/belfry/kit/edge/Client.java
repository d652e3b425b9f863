package dev.belfry.kit.edge;

import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Shares;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.Context;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;

/** The other end of one request, which is cut off if it stops sending or reading. */
final class Client {
  static final long UNDECLARED = Long.MAX_VALUE;

  /** The socket takes an answer of this size at once. */
  private static final int SMALL_ANSWER = 32 << 10;

  private final RoutingContext routing;
  private final HttpServerRequest request;
  private final HttpServerResponse response;
  private final Context loop;
  private final Duration stall;
  private volatile long answerTimer = -1;

  Client(RoutingContext routing, Context loop, Duration stall) {
    this.routing = routing;
    this.request = routing.request();
    this.response = routing.response();
    this.loop = loop;
    this.stall = stall;
  }

  long declaredBytes() {
    String length = request.getHeader("Content-Length");
    if (request.headers().contains("Transfer-Encoding")) {
      return UNDECLARED;
    }
    if (length != null) {
      return Long.parseLong(length);
    }
    return multiplexed() && !request.method().name().equals("GET") ? UNDECLARED : 0;
  }

  /** Runs a check when the client has had its time, unless it has gone. Returns the timer. */
  long afterStall(Runnable check) {
    return routing
        .vertx()
        .setTimer(
            stall.toMillis(),
            due -> {
              if (!response.closed() && !response.ended()) {
                check.run();
              }
            });
  }

  /** Frees the thread that writes an answer which nobody reads. */
  void watchAnswer() {
    long before = response.bytesWritten();
    answerTimer =
        afterStall(
            () -> {
              if (response.writeQueueFull() && response.bytesWritten() == before) {
                cutOff();
              } else {
                watchAnswer();
              }
            });
  }

  /** Bounds what is left of a request that has its answer: a body unread, an answer unsent. */
  void answered(Shares memory, Party party) {
    if (answerTimer >= 0) {
      routing.vertx().cancelTimer(answerTimer);
    }
    if (declaredBytes() > 0 && !request.isEnded()) {
      loop.runOnContext(now -> discardBody(-1));
    }
    if (response.bytesWritten() > SMALL_ANSWER && !response.isChunked() && !multiplexed()) {
      loop.runOnContext(now -> chargeUnsent(memory, party));
    }
  }

  /** Closes in order, after the answer. */
  void hangUp() {
    if (multiplexed()) {
      response.reset();
    } else {
      request.connection().close();
    }
  }

  /** Many clients look for an answer only when they have sent everything, so they may. */
  private void discardBody(long before) {
    if (request.isEnded()) {
      return;
    }
    long read = request.bytesRead();
    if (read == before) {
      hangUp();
      return;
    }
    long timer = routing.vertx().setTimer(stall.toMillis(), due -> discardBody(read));
    request.handler(part -> {}).endHandler(ended -> routing.vertx().cancelTimer(timer)).resume();
  }

  private void chargeUnsent(Shares memory, Party party) {
    if (socket().channel().isWritable()) {
      return;
    }
    Shares.Claim claim = memory.tryClaim(party, response.bytesWritten());
    if (claim == null) {
      cutOff();
      return;
    }
    long timer = routing.vertx().setTimer(stall.multipliedBy(3).toMillis(), due -> cutOff());
    var unused =
        socket()
            .writeAndFlush(Unpooled.EMPTY_BUFFER)
            .addListener(
                sent -> {
                  routing.vertx().cancelTimer(timer);
                  claim.release();
                });
  }

  /** Vert.x's own close would wait until all that is written has been read. */
  private void cutOff() {
    var unused = socket().close();
  }

  private ChannelHandlerContext socket() {
    return ((ConnectionBase) request.connection()).channelHandlerContext();
  }

  private boolean multiplexed() {
    return request.version() == HttpVersion.HTTP_2;
  }
}
