package dev.belfry.dispatch.transport;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.PemTrustOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Non-blocking requests to a provider, with bounded replies. Redirects are not followed. */
public final class HttpCalls {
  private static final int MOST_REPLY_BYTES = 2 << 20;
  private static final int CONNECT_MILLIS = 5000;
  private static final int IDLE_SECONDS = 300;
  private static final int SILENT_SECONDS = 60;
  private static final int LAST_ANSWERS_SECONDS = 30;
  private static final long HTTP2_CANCEL = 8;

  /** A whole response. */
  public record Reply(int status, MultiMap headers, Buffer body) {
    /** The body, or a missing node if it is not JSON, as a proxy's error page is not. */
    public JsonNode json() {
      try {
        return Json.mapper().readTree(body.getBytes());
      } catch (IOException e) {
        return Json.mapper().missingNode();
      }
    }

    public Duration retryAfter(Instant now, Duration otherwise) {
      return RetryAfter.parse(headers.get("retry-after"), now, otherwise);
    }
  }

  private HttpCalls() {}

  /**
   * Options for a client that prefers HTTP/2 and verifies host names.
   *
   * @param setting the whole name of the {@code ca-file} setting
   * @param caFile trusted instead of the system's authorities
   */
  public static HttpClientOptions options(String setting, @Nullable Path caFile) {
    HttpClientOptions options =
        new HttpClientOptions()
            .setProtocolVersion(HttpVersion.HTTP_2)
            .setUseAlpn(true)
            .setHttp2ClearTextUpgrade(false)
            .setConnectTimeout(CONNECT_MILLIS)
            .setHttp2KeepAliveTimeout(IDLE_SECONDS);
    if (caFile != null) {
      var unused = KeyFiles.authorities(setting, caFile);
      Buffer pem = Buffer.buffer(KeyFiles.text(setting, caFile));
      options.setTrustOptions(new PemTrustOptions().addCertValue(pem));
    }
    return options;
  }

  /**
   * A client for a provider of modest traffic, which may speak either version of HTTP. A connection
   * that has been silent for a minute is closed, so a dead one is not used for ever.
   */
  public static HttpClient client(Vertx vertx, String setting, @Nullable Path caFile) {
    return vertx.createHttpClient(
        options(setting, caFile).setReadIdleTimeout(SILENT_SECONDS),
        new PoolOptions().setHttp1MaxSize(64).setHttp2MaxSize(4));
  }

  /** A POST to a path under a provider's origin. */
  public static RequestOptions post(URI origin, String path) {
    String base = origin.toString();
    return new RequestOptions()
        .setMethod(HttpMethod.POST)
        .setAbsoluteURI((base.endsWith("/") ? base.substring(0, base.length() - 1) : base) + path);
  }

  /**
   * Sends one request and reads its reply with {@code reader}, on an event loop. Cancelling the
   * result withdraws the request, or resets it if it has gone out.
   */
  public static <T> CompletableFuture<T> call(
      HttpClient client, RequestOptions request, byte[] body, Function<Reply, T> reader) {
    return call(client.request(request), body, MOST_REPLY_BYTES, reader);
  }

  /** The same for a request that is being opened, with a bound of its own on the reply. */
  public static <T> CompletableFuture<T> call(
      Future<HttpClientRequest> request,
      byte[] body,
      int mostReplyBytes,
      Function<Reply, T> reader) {
    CompletableFuture<T> result = new CompletableFuture<>();
    exchange(request, body, mostReplyBytes, result)
        .map(reader)
        .onComplete(result::complete, result::completeExceptionally);
    return result;
  }

  /** Sends one request, which is withdrawn or reset if {@code wanted} is cancelled. */
  public static Future<Reply> exchange(
      Future<HttpClientRequest> request,
      byte[] body,
      int mostReplyBytes,
      CompletableFuture<?> wanted) {
    return request.compose(opened -> send(opened, body, mostReplyBytes, wanted));
  }

  private static Future<Reply> send(
      HttpClientRequest request, byte[] body, int mostReplyBytes, CompletableFuture<?> wanted) {
    if (wanted.isDone()) {
      request.reset(HTTP2_CANCEL);
      return Future.failedFuture("The request was withdrawn");
    }
    var unused =
        wanted.exceptionally(
            failure -> {
              if (wanted.isCancelled()) {
                abandon(request);
              }
              return null;
            });
    return request.send(Buffer.buffer(body)).compose(response -> read(response, mostReplyBytes));
  }

  /** A connection that left a request unanswered may be dead, so it gets no more of them. */
  private static void abandon(HttpClientRequest request) {
    request.reset(HTTP2_CANCEL);
    if (request.version() == HttpVersion.HTTP_2) {
      request.connection().shutdown(LAST_ANSWERS_SECONDS, TimeUnit.SECONDS);
    }
  }

  private static Future<Reply> read(HttpClientResponse response, int mostBytes) {
    Buffer body = Buffer.buffer();
    response.handler(
        chunk -> {
          if (body.length() + chunk.length() > mostBytes) {
            response.request().reset(HTTP2_CANCEL);
          } else {
            body.appendBuffer(chunk);
          }
        });
    return response.end().map(ended -> new Reply(response.statusCode(), response.headers(), body));
  }
}
