package dev.belfry.dispatch.fcm;

import static java.util.Objects.requireNonNull;

import com.google.api.client.http.HttpTransport;
import com.google.api.client.http.LowLevelHttpRequest;
import com.google.api.client.http.LowLevelHttpResponse;
import com.google.auth.oauth2.GoogleCredentials;
import dev.belfry.dispatch.transport.HttpCalls.Reply;
import io.vertx.core.MultiMap;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Carries firebase-admin's requests over Belfry's connections. The SDK has no setting for its URL,
 * its trust or its retries, and cannot cancel a request; its HTTP transport decides all four.
 */
final class SdkHttp extends HttpTransport {
  /** One send. {@code reply} gets FCM's reply, whatever the SDK then makes of it. */
  record Call(
      FcmConnections over,
      String authorization,
      CompletableFuture<?> wanted,
      CompletableFuture<Reply> reply) {}

  /** The SDK passes nothing of a caller's down to its transport, but it stays on the thread. */
  private static final ThreadLocal<Call> CALL = new ThreadLocal<>();

  void during(Call call, Runnable sdk) {
    CALL.set(call);
    try {
      sdk.run();
    } finally {
      CALL.remove();
    }
  }

  /** Gives the SDK the call's access token, so that it fetches none and looks for no key. */
  GoogleCredentials credentials() {
    return new GoogleCredentials() {
      @Override
      public Map<String, List<String>> getRequestMetadata(@Nullable URI uri) {
        return Map.of("Authorization", List.of(requireNonNull(CALL.get()).authorization()));
      }
    };
  }

  @Override
  protected LowLevelHttpRequest buildRequest(String method, String googlesUrl) {
    return new Post(requireNonNull(CALL.get()));
  }

  private static final class Post extends LowLevelHttpRequest {
    private final MultiMap headers = MultiMap.caseInsensitiveMultiMap();
    private final Call call;

    Post(Call call) {
      this.call = call;
    }

    @Override
    public void addHeader(String name, String value) {
      // Replies are read as they come, so they must not be compressed.
      if (!name.equalsIgnoreCase("accept-encoding")) {
        headers.add(name, value);
      }
    }

    @Override
    public LowLevelHttpResponse execute() throws IOException {
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      getStreamingContent().writeTo(body);
      headers.set("content-type", getContentType());
      Reply reply = exchange(body.toByteArray());
      if (reply.status() != 200) {
        // Given the response, the SDK would follow a redirect, and repeat a 401 or a 503 four
        // times.
        throw new IOException("FCM answered " + reply.status());
      }
      return new Success(reply.body().getBytes());
    }

    private Reply exchange(byte[] body) throws IOException {
      CompletableFuture<Reply> reply = call.reply();
      call.over()
          .onLoop(
              () ->
                  call.over()
                      .post(headers, body, call.wanted())
                      .onComplete(reply::complete, reply::completeExceptionally));
      // Frees the thread at the deadline, even if the request still waits for a connection.
      var unused = call.wanted().whenComplete((answer, failure) -> reply.cancel(false));
      try {
        return reply.join();
      } catch (CompletionException | CancellationException e) {
        throw new IOException(e);
      }
    }
  }

  private static final class Success extends LowLevelHttpResponse {
    private final byte[] json;

    Success(byte[] json) {
      this.json = json;
    }

    @Override
    public InputStream getContent() {
      return new ByteArrayInputStream(json);
    }

    @Override
    public @Nullable String getContentEncoding() {
      return null;
    }

    @Override
    public long getContentLength() {
      return json.length;
    }

    @Override
    public String getContentType() {
      return "application/json; charset=UTF-8";
    }

    @Override
    public @Nullable String getStatusLine() {
      return null;
    }

    @Override
    public int getStatusCode() {
      return 200;
    }

    @Override
    public String getReasonPhrase() {
      return "OK";
    }

    @Override
    public int getHeaderCount() {
      return 0;
    }

    @Override
    public String getHeaderName(int index) {
      throw new IndexOutOfBoundsException(index);
    }

    @Override
    public String getHeaderValue(int index) {
      throw new IndexOutOfBoundsException(index);
    }
  }
}
