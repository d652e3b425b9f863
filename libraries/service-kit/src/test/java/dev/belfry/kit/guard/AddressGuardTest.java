package dev.belfry.kit.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AddressGuardTest {
  private final Vertx vertx = Vertx.vertx();
  private final HttpClient client = vertx.createHttpClient();
  private final AtomicInteger connections = new AtomicInteger();
  private int port;

  @BeforeAll
  void listen() {
    port =
        vertx
            .createHttpServer()
            .connectionHandler(connection -> connections.incrementAndGet())
            .requestHandler(
                request -> request.response().end(request.getHeader("Host") + request.uri()))
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join()
            .actualPort();
  }

  @AfterAll
  void close() {
    vertx.close().toCompletionStage().toCompletableFuture().join();
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"})
  void neverConnectsToAnUnlistedLoopbackServer(String host) {
    int before = connections.get();

    assertThatThrownBy(() -> get(host, List.of())).hasRootCauseInstanceOf(AddressRefused.class);
    assertThat(connections).hasValue(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.0/8"})
  void connectsToTheJudgedAddressUnderItsName(String listed) {
    assertThat(get("localhost", List.of(listed))).isEqualTo("localhost:" + port + "/a?b");
  }

  private String get(String host, List<String> listed) {
    WebAddress url = WebAddress.parse("http://" + host + ":" + port + "/a?b");
    return new AddressGuard(AddressRule.allowing("list", listed))
        .request(client, HttpMethod.GET, url, "ann", Duration.ofSeconds(30))
        .compose(
            request -> {
              var body = request.response().compose(HttpClientResponse::body);
              request.end();
              return body;
            })
        .toCompletionStage()
        .toCompletableFuture()
        .join()
        .toString();
  }
}
