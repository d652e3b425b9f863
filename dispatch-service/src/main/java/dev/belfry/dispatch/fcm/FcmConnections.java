package dev.belfry.dispatch.fcm;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import dev.belfry.settings.FcmSettings;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.URI;
import java.util.concurrent.CompletableFuture;

/** HTTP/2 connections to one project's send endpoint, on one event loop. */
final class FcmConnections implements AutoCloseable {
  static final int MOST_PER_FLUSH = 128;

  private static final URI GOOGLE = URI.create("https://fcm.googleapis.com");
  private static final int MOST_REPLY_BYTES = 64 * 1024;

  private final HttpClient client;
  private final Context loop;
  private final RequestOptions target;

  FcmConnections(String section, FcmSettings settings, String project, Vertx vertx) {
    this.target = HttpCalls.post(origin(settings), "/v1/projects/" + project + "/messages:send");
    this.client =
        vertx
            .httpClientBuilder()
            .with(HttpCalls.options(section + ".ca-file", settings.caFile()))
            .with(
                new PoolOptions()
                    .setHttp2MaxSize(settings.connections())
                    .setHttp1MaxSize(settings.connections()))
            .withConnectHandler(FcmConnections::gatherWrites)
            .build();
    this.loop = ((VertxInternal) vertx).createEventLoopContext();
  }

  static URI origin(FcmSettings settings) {
    return requireNonNullElse(settings.url(), GOOGLE);
  }

  void onLoop(Runnable task) {
    loop.runOnContext(now -> task.run());
  }

  /** Call it {@link #onLoop}. The request is withdrawn if {@code wanted} is cancelled. */
  Future<Reply> post(MultiMap headers, byte[] body, CompletableFuture<?> wanted) {
    RequestOptions request = new RequestOptions(target).setHeaders(headers);
    return HttpCalls.exchange(client.request(request), body, MOST_REPLY_BYTES, wanted);
  }

  @Override
  public void close() {
    client.close();
  }

  /** Vert.x would spend a TLS record and a system call on each request. */
  private static void gatherWrites(HttpConnection connection) {
    ChannelHandlerContext http = ((ConnectionBase) connection).channelHandlerContext();
    http.pipeline()
        .addBefore(http.name(), null, new FlushConsolidationHandler(MOST_PER_FLUSH, true));
  }
}
