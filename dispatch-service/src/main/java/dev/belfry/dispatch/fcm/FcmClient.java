package dev.belfry.dispatch.fcm;

import dev.belfry.dispatch.transport.HttpCalls.Reply;
import io.vertx.core.Future;
import java.util.concurrent.CompletableFuture;

/** Makes the HTTP request for a rendered message. {@code fcm.transport} chooses which one does. */
interface FcmClient extends AutoCloseable {
  /** A message that is ready to go, perhaps twice. */
  interface Prepared {
    /**
     * Makes one request, without blocking. Call it on the connections' event loop.
     *
     * @param wanted cancelling it withdraws the request
     */
    Future<Reply> post(FcmConnections over, String authorization, CompletableFuture<?> wanted);
  }

  /**
   * Takes the body of an HTTP v1 request.
   *
   * @throws dev.belfry.dispatch.payload.Unsendable if this client cannot send it as it is
   */
  Prepared prepare(String body);

  @Override
  default void close() {}
}
