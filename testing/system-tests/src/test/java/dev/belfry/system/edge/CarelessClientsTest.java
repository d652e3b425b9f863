package dev.belfry.system.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Waiting;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@SystemTest
class CarelessClientsTest {
  private final Belfry belfry;
  private final AppClient app;
  private final AppClient careless;
  private final List<RawCall> calls = new ArrayList<>();

  CarelessClientsTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("edge");
    this.careless = belfry.app("edge-careless");
  }

  @AfterEach
  void hangUp() throws IOException {
    for (RawCall call : calls) {
      call.close();
    }
  }

  @Test
  void moreUnfinishedBodiesThanThreadsHoldUpNobody() throws IOException {
    for (int call = 0; call < 250; call++) {
      calls.add(RawCall.begin(belfry, "POST /v1/devices", careless.key(), 200, "{"));
    }

    app.register(Names.unique("user"), Provider.APNS);
    careless.register(Names.unique("user"), Provider.FCM);
    Api.of(belfry.managementUrls().get(0)).get("/q/health/live").expect(200);

    // A request that was waiting all along is still served.
    RawCall last = calls.get(calls.size() - 1);
    last.socket().getOutputStream().write((" ".repeat(198) + "}").getBytes(UTF_8));
    assertThat(last.status()).isIn(400, 408);
  }

  @Test
  void stalledImportsUseUpOnlyTheirOwnAppsPlaces() {
    for (int call = 0; call < 14; call++) {
      calls.add(RawCall.begin(belfry, "POST /v1/devices/import", careless.key(), 200, "user"));
    }

    app.request(
            "POST",
            "/v1/devices/import?dryRun=true",
            "text/csv",
            BodyPublishers.ofString("user,provider,token\nann,fcm,abc"))
        .expect(200);

    Waiting.patiently()
        .until(
            () -> {
              for (RawCall call : calls) {
                if (call.answered()) {
                  return call.status() == 429;
                }
              }
              return false;
            });
  }

  @ParameterizedTest
  @EnumSource(HttpClient.Version.class)
  void aHundredClientsOfOneBackendAreAllServed(HttpClient.Version version) {
    HttpClient client =
        HttpClient.newBuilder().version(version).proxy(HttpClient.Builder.NO_PROXY).build();
    String user = Names.unique("user");
    Function<byte[], CompletableFuture<Integer>> register =
        body ->
            client
                .sendAsync(
                    HttpRequest.newBuilder(URI.create(belfry.url() + "/v1/devices"))
                        .header("Authorization", "Bearer " + belfry.app("edge-busy").key())
                        .POST(BodyPublishers.ofByteArray(body))
                        .build(),
                    HttpResponse.BodyHandlers.discarding())
                .thenApply(HttpResponse::statusCode);
    // The first settles which protocol the others speak.
    assertThat(register.apply(new byte[0]).join()).isEqualTo(400);

    List<CompletableFuture<Integer>> answers =
        IntStream.range(0, 99)
            .mapToObj(n -> Map.of("user", user + n, "provider", "fcm", "token", user + n))
            .map(device -> register.apply(Documents.bytes(device)))
            .toList();

    assertThat(answers).extracting(CompletableFuture::join).containsOnly(201);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/v1/notifications", "/v1/devices/import", "/v1/devices/restore"})
  void aGzipOfEmptyMembersIsRefused(String path) throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    new GZIPOutputStream(members).close();
    byte[] empty = members.toByteArray();
    IntStream.range(0, 20_000).forEach(member -> members.writeBytes(empty));

    for (Api caller : List.of(app, app.with("Content-Encoding", "gzip"))) {
      caller
          .request("POST", path, null, BodyPublishers.ofByteArray(members.toByteArray()))
          .expect(400, 413);
    }
  }

  @Test
  void aClientThatAsksBeforeItSendsIsToldToGoOn() throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(belfry.url() + "/v1/devices/restore"))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Authorization", "Bearer " + careless.key())
            .expectContinue(true)
            .POST(BodyPublishers.ofString("{}"))
            .build();
    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    assertThat(client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(200);
  }

  @Test
  void aBodyBeyondEveryLimitIsRefusedWithItsRoutesOwn() {
    byte[] huge = new byte[3 << 20];
    for (HttpRequest.BodyPublisher body :
        List.of(
            BodyPublishers.ofByteArray(huge),
            BodyPublishers.fromPublisher(BodyPublishers.ofByteArray(huge)))) {
      assertThat(app.request("POST", "/v1/devices", null, body).expect(413).path("detail").asText())
          .contains("64 KiB");
    }
  }
}
