package dev.belfry.dispatch.fcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.HttpCalls;
import dev.belfry.dispatch.transport.Transport;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Lane;
import dev.belfry.settings.App;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.FcmSettings;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sends to one Firebase project over HTTP/2, without a thread for each request. */
final class FcmTransport implements Transport {
  private static final URI GOOGLE = URI.create("https://fcm.googleapis.com");
  private static final int MOST_AT_ONCE = 128;
  private static final int MOST_REPLY_BYTES = 64 * 1024;

  /** Each lane has its own connections, so express never waits for a stream that bulk holds. */
  private record Way(HttpClient client, Context loop) {}

  private record Push(String body, CompletableFuture<Answer> answer) {}

  private final AppSettings app;
  private final Clock clock;
  private final AccessTokens tokens;
  private final RequestOptions target;
  private final Way express;
  private final Way bulk;

  FcmTransport(App app, FcmSettings settings, Vertx vertx, Clock clock) {
    String section = "belfry.apps." + app.name() + ".fcm";
    ServiceAccount account = ServiceAccount.read(section, settings);
    HttpClientOptions options = HttpCalls.options(section + ".ca-file", settings.caFile());
    PoolOptions pool =
        new PoolOptions()
            .setHttp2MaxSize(settings.connections())
            .setHttp1MaxSize(settings.connections());
    this.app = app.settings();
    this.clock = clock;
    this.tokens = new AccessTokens(account, clock);
    this.target =
        HttpCalls.post(
            requireNonNullElse(settings.url(), GOOGLE),
            "/v1/projects/" + account.project() + "/messages:send");
    this.express = way(vertx, options, pool);
    this.bulk = way(vertx, options, pool);
  }

  @Override
  public int mostPerRequest() {
    return MOST_AT_ONCE;
  }

  @Override
  public List<CompletableFuture<Answer>> send(List<Delivery> deliveries, Instant now) {
    List<Push> pushes = new ArrayList<>(deliveries.size());
    List<CompletableFuture<Answer>> answers = new ArrayList<>(deliveries.size());
    for (Delivery delivery : deliveries) {
      String body = FcmPayloads.render(delivery, app, now).body();
      Push push = new Push(body, new CompletableFuture<>());
      pushes.add(push);
      answers.add(push.answer());
    }
    Way way = deliveries.get(0).message().lane() == Lane.BULK ? bulk : express;
    send(way, pushes, tokens.header(), true);
    return answers;
  }

  @Override
  public void close() {
    express.client().close();
    bulk.client().close();
  }

  private void send(Way way, List<Push> pushes, CompletableFuture<String> header, boolean first) {
    var unused =
        header.whenComplete(
            (authorization, failure) -> {
              if (failure != null) {
                Answer answer = ServiceAccount.explain(failure);
                pushes.forEach(push -> push.answer().complete(answer));
              } else {
                way.loop().runOnContext(now -> post(way, pushes, authorization, first));
              }
            });
  }

  private void post(Way way, List<Push> pushes, String authorization, boolean first) {
    RequestOptions request =
        new RequestOptions(target)
            .putHeader(HttpHeaders.AUTHORIZATION, authorization)
            .putHeader(HttpHeaders.CONTENT_TYPE, "application/json; charset=UTF-8");
    for (Push push : pushes) {
      HttpCalls.exchange(
              way.client().request(request),
              push.body().getBytes(UTF_8),
              MOST_REPLY_BYTES,
              push.answer())
          .map(
              reply -> {
                if (reply.status() == 200) {
                  return push.answer().complete(Answer.ACCEPTED);
                }
                JsonNode body = reply.json();
                if (first && FcmAnswers.blamesAccessToken(reply.status(), body)) {
                  send(way, List.of(push), tokens.instead(authorization), false);
                  return false;
                }
                Duration wait = reply.retryAfter(clock.instant(), Duration.ZERO);
                return push.answer().complete(FcmAnswers.classify(reply.status(), body, wait));
              })
          .onFailure(push.answer()::completeExceptionally);
    }
  }

  private static Way way(Vertx vertx, HttpClientOptions options, PoolOptions pool) {
    HttpClient client =
        vertx
            .httpClientBuilder()
            .with(options)
            .with(pool)
            .withConnectHandler(FcmTransport::gatherWrites)
            .build();
    return new Way(client, ((VertxInternal) vertx).createEventLoopContext());
  }

  /** Vert.x would spend a TLS record and a system call on each request. */
  private static void gatherWrites(HttpConnection connection) {
    ChannelHandlerContext http = ((ConnectionBase) connection).channelHandlerContext();
    http.pipeline().addBefore(http.name(), null, new FlushConsolidationHandler(MOST_AT_ONCE, true));
  }
}
