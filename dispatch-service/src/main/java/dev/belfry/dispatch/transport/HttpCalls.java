package dev.belfry.dispatch.transport;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.PemTrustOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Non-blocking requests to a provider, with bounded replies. Redirects are not followed. */
public final class HttpCalls {
  private static final int MOST_REPLY_BYTES = 2 << 20;
  private static final int CONNECT_MILLIS = 5000;
  private static final int IDLE_SECONDS = 300;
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
   * Sends one request and reads its reply with {@code reader}, on an event loop. Cancelling the
   * result withdraws the request, or resets it if it has gone out.
   */
  public static <T> CompletableFuture<T> call(
      HttpClient client, RequestOptions request, byte[] body, Function<Reply, T> reader) {
    CompletableFuture<T> result = new CompletableFuture<>();
    client
        .request(request)
        .compose(opened -> exchange(opened, body, result))
        .map(reader)
        .onComplete(result::complete, result::completeExceptionally);
    return result;
  }

  private static Future<Reply> exchange(
      HttpClientRequest request, byte[] body, CompletableFuture<?> wanted) {
    var unused =
        wanted.exceptionally(
            failure -> {
              request.reset(HTTP2_CANCEL);
              return null;
            });
    return wanted.isDone()
        ? Future.failedFuture("The request was withdrawn")
        : request.send(Buffer.buffer(body)).compose(HttpCalls::read);
  }

  private static Future<Reply> read(HttpClientResponse response) {
    Buffer body = Buffer.buffer();
    response.handler(
        chunk -> {
          if (body.length() + chunk.length() > MOST_REPLY_BYTES) {
            response.request().reset(HTTP2_CANCEL);
          } else {
            body.appendBuffer(chunk);
          }
        });
    return response.end().map(ended -> new Reply(response.statusCode(), response.headers(), body));
  }
}
