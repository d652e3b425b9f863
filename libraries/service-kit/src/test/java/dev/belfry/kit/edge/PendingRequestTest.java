package dev.belfry.kit.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.belfry.kit.auth.Authenticator;
import dev.belfry.kit.http.Holdings;
import dev.belfry.kit.http.Party;
import dev.belfry.kit.http.Shares;
import dev.belfry.settings.SettingsLoader;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The edge before a route that answers only when it is told to, with room for few. */
class PendingRequestTest {
  private static final String KEY = "shop-key-0123456789";
  private static final Party SHOP = Party.backendOf("shop");
  private static final int MEMORY = 64 << 20;

  private final Vertx vertx = Vertx.vertx();
  private final BlockingQueue<RoutingContext> routed = new LinkedBlockingQueue<>();
  private final List<Socket> sockets = new ArrayList<>();
  private final Shares memory = new Shares(MEMORY, 1, 1 << 20);
  private final Shares database = new Shares(2, 1, 1);
  private volatile Duration patience = Duration.ofMinutes(1);
  private volatile Duration stall = Duration.ofMinutes(1);
  private int port;

  @BeforeEach
  void listen(@TempDir Path folder) throws IOException {
    String settings = "belfry: {apps: {shop: {api-key: %s}}}".formatted(KEY);
    Authenticator callers =
        new Authenticator(
            SettingsLoader.load(
                Files.writeString(folder.resolve("belfry.yaml"), settings), Map.of()),
            Clock.systemUTC());
    Shares plenty = new Shares(MEMORY, 1, 1);
    Router router = Router.router(vertx);
    router
        .route()
        .handler(
            request -> {
              Capacity capacity =
                  new Capacity(
                      memory, plenty, plenty, database, plenty, plenty, plenty, patience, stall);
              new PendingRequest(request, capacity, new EdgeRules(), callers).begin();
            });
    router
        .route()
        .handler(
            request -> PendingRequest.of(request).precede(() -> routed.add(request), () -> {}));
    port =
        vertx
            .createHttpServer()
            .requestHandler(router)
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join()
            .actualPort();
  }

  @AfterEach
  void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    vertx.close().toCompletionStage().toCompletableFuture().join();
  }

  @Test
  void aBodyThatStallsIsRefusedAndItsConnectionClosed() throws IOException {
    stall = Duration.ofMillis(100);

    assertThat(everything(post(200, "{"))).startsWith("HTTP/1.1 408");
    assertThat(routed).isEmpty();
    awaitNothingHeld();
  }

  @Test
  void aLargeBodyReachesItsRouteWhole() throws IOException {
    String body = "0123456789".repeat(100_000);
    post(body.length(), body);

    RoutingContext request = nextRouted();
    assertThat(request.body().asString()).isEqualTo(body);
    request.end();
    awaitNothingHeld();
  }

  @Test
  void aClientThatHangsUpDoesNotFreeTheTurnOfARouteThatStillRuns() throws IOException {
    Socket first = post(0, "");
    RoutingContext running = nextRouted();
    first.close();
    await().until(() -> running.response().closed());
    patience = Duration.ofMillis(100);

    assertThat(status(post(0, ""))).isEqualTo("HTTP/1.1 503");

    patience = Duration.ofMinutes(1);
    Socket next = post(0, "");
    Holdings.of(running).release();
    nextRouted().end();
    assertThat(status(next)).isEqualTo("HTTP/1.1 200");
    awaitNothingHeld();
  }

  @Test
  void aCallerWithTooMuchInFlightIsRefusedAtOnce() throws IOException {
    memory.tryClaim(SHOP, MEMORY / 2);

    assertThat(status(post(0, ""))).isEqualTo("HTTP/1.1 429");
  }

  @ParameterizedTest(name = "in parts: {0}")
  @ValueSource(booleans = {true, false})
  void aClientThatDoesNotReadIsCutOff(boolean inParts) throws IOException {

    stall = Duration.ofMillis(100);
    post(0, "");
    RoutingContext request = nextRouted();
    CompletableFuture<Boolean> closed = new CompletableFuture<>();
    request.request().connection().closeHandler(gone -> closed.complete(true));

    Buffer answer = Buffer.buffer(new byte[24 << 20]);
    if (inParts) {
      request.response().setChunked(true).write(answer);
    } else {
      request.end(answer);
    }

    assertThat(closed).succeedsWithin(Duration.ofMinutes(1));
    Holdings.of(request).release();
    awaitNothingHeld();
  }

  private RoutingContext nextRouted() {
    return await().atMost(Duration.ofMinutes(1)).until(routed::poll, Objects::nonNull);
  }

  private void awaitNothingHeld() {
    await().until(() -> memory.tryClaim(Party.OPERATOR, MEMORY) != null);
    await().until(() -> database.tryClaim(Party.OPERATOR, 2) != null);
  }

  private Socket post(int length, String body) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    sockets.add(socket);
    socket.setSoTimeout(60_000);
    String head =
        "POST /x HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n";
    socket.getOutputStream().write((head.formatted(KEY, length) + body).getBytes(UTF_8));
    return socket;
  }

  private static String status(Socket socket) throws IOException {
    return new String(socket.getInputStream().readNBytes(12), UTF_8);
  }

  private static String everything(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
