package dev.belfry.standalone.up;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.http.Problem;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.stores.CannotStart;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;

/** Does an Ingress's job for a split instance: streams each request to the service that owns it. */
final class FrontDoor implements AutoCloseable {
  /** Every open stream of server-sent events holds one. */
  private static final int CONNECTIONS_PER_SERVICE = 10_000;

  /** Longer than any route works in silence. It frees a client that has stopped reading. */
  private static final int IDLE_SECONDS = 600;

  private static final int SILENT_BODY_MILLIS = 1000;
  private static final int LONGEST_REQUEST_LINE = 16 << 10;
  private static final int LARGEST_HEADERS = 20 << 10;
  private static final List<String> ONE_HOP_HEADERS =
      List.of(
          "Connection", "Keep-Alive", "Transfer-Encoding", "Upgrade", "HTTP2-Settings", "Expect");

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final HttpClient client =
      vertx.createHttpClient(
          new HttpClientOptions().setConnectTimeout(3000),
          new PoolOptions().setHttp1MaxSize(CONNECTIONS_PER_SERVICE).setMaxWaitQueueSize(0));
  private final Listening listening;
  private final String servicesHost;
  private final Map<Service, Integer> ports;

  FrontDoor(Listening listening, Map<Service, Integer> ports) {
    this.listening = listening;
    this.servicesHost = listening.address().isAnyLocalAddress() ? "127.0.0.1" : listening.host();
    this.ports = ports;
  }

  void open() {
    HttpServerOptions options =
        new HttpServerOptions()
            .setHttp2ClearTextEnabled(false)
            .setHandle100ContinueAutomatically(true)
            .setIdleTimeout(IDLE_SECONDS)
            .setMaxInitialLineLength(LONGEST_REQUEST_LINE)
            .setMaxHeaderSize(LARGEST_HEADERS);
    try {
      await(
          vertx
              .createHttpServer(options)
              .requestHandler(this::route)
              .listen(listening.port(), listening.host()));
    } catch (CompletionException e) {
      throw new CannotStart("Port " + listening.port() + ": " + Causes.describe(e), e);
    }
  }

  @Override
  public void close() {
    await(vertx.close());
  }

  private void route(HttpServerRequest request) {
    String path = requireNonNullElse(request.path(), "/");

    Service service = Service.owning(path);
    request.pause();
    client
        .request(
            new RequestOptions()
                .setHost(servicesHost)
                .setPort(ports.get(service))
                .setMethod(request.method())
                .setURI(request.uri())
                .setHeaders(endToEnd(request.headers())))
        .compose(forwarded -> forward(request, forwarded))
        .onSuccess(answer -> relay(answer, request))
        .onFailure(failure -> refuse(request, service));
  }

  private Future<HttpClientResponse> forward(
      HttpServerRequest request, HttpClientRequest forwarded) {
    request.response().closeHandler(gone -> forwarded.reset());
    forwarded.exceptionHandler(seenThroughItsResponse -> {});
    if (request.headers().contains("Transfer-Encoding")) {
      forwarded.setChunked(true);
    }
    // An upload that breaks off must not look complete to the service.
    request.pipe().endOnFailure(false).to(forwarded);
    // The head goes with the body's first byte. If none comes, the service must still see the
    // request, for it is what bounds each caller.
    long timer =
        vertx.setTimer(
            SILENT_BODY_MILLIS,
            due -> {
              if (!request.isEnded() && request.bytesRead() == 0) {
                forwarded.sendHead();
              }
            });
    return forwarded
        .response()
        .andThen(answered -> vertx.cancelTimer(timer))
        .onSuccess(answer -> endWithService(request, forwarded));
  }

  /** A service hangs up on a body that has stalled, and then so must this. */
  private static void endWithService(HttpServerRequest request, HttpClientRequest forwarded) {
    if (!request.isEnded()) {
      forwarded
          .connection()
          .closeHandler(
              closed -> {
                if (!request.isEnded()) {
                  request.connection().close();
                }
              });
    }
  }

  private static void relay(HttpClientResponse answer, HttpServerRequest request) {
    HttpServerResponse response = request.response().setStatusCode(answer.statusCode());
    response.headers().addAll(endToEnd(answer.headers()));
    if (answer.headers().contains("Transfer-Encoding")
        && !request.method().equals(HttpMethod.HEAD)) {
      // Sends the headers now, since the first event may be long in coming.
      response.setChunked(true).write(Buffer.buffer());
    }
    answer.pipe().endOnFailure(false).to(response).onFailure(broken -> response.reset());
  }

  private static void refuse(HttpServerRequest request, Service service) {
    request.resume();
    if (!request.response().closed()) {
      Problem.tryLater(503, service.module() + " is away; try again", Duration.ofSeconds(5))
          .send(request.response());
    }
  }

  private static MultiMap endToEnd(MultiMap headers) {
    MultiMap kept = MultiMap.caseInsensitiveMultiMap().addAll(headers);
    ONE_HOP_HEADERS.forEach(kept::remove);
    return kept;
  }

  private static void await(Future<?> done) {
    done.toCompletionStage().toCompletableFuture().join();
  }
}
