package dev.belfry.avatar.serving;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.avatar.Pictures;
import dev.belfry.avatar.links.Source;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginLimitsTest extends RigTestBase {
  @Test
  void neverConnectsToALoopbackOriginThatIsNotListed() {
    Source byAddress = rig.source(RED);
    Source byName = rig.source(Rig.APP, "localhost", RED);
    Rig.Replica strict = rig.replica("ALLOW_PRIVATE_HOSTS=pictures.internal");

    assertThat(List.of(byAddress, byName)).map(strict::answer).containsOnly("address-refused");
    assertThat(rig.requests(byAddress) + rig.requests(byName)).isZero();
  }

  @Test
  void judgesEachRedirect() {
    Rig.Replica replica = rig.replica("ALLOW_PRIVATE_HOSTS=localhost");
    Source listed = rig.source(Rig.APP, "localhost", RED);
    Source unlisted = rig.source(RED);

    assertThat(replica.answer(rig.source(Rig.APP, "localhost", redirect("/" + listed.link()))))
        .isEqualTo("miss red");
    assertThat(replica.answer(rig.source(Rig.APP, "localhost", redirect(unlisted.url()))))
        .isEqualTo("address-refused");
    assertThat(
            replica.answer(
                rig.source(Rig.APP, "localhost", redirect(listed.url().replace("http", "ftp")))))
        .isEqualTo("address-refused");
    assertThat(rig.requests(unlisted)).isZero();
  }

  @Test
  void checksACertificateAgainstTheNameAndNotTheAddressConnectedTo(@TempDir Path folder)
      throws Exception {
    Path keys = folder.resolve("origin.p12");
    String password = "for-this-test";
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    assertThat(
            new ProcessBuilder(
                    keytool,
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=localhost",
                    "-ext",
                    "san=dns:localhost",
                    "-keystore",
                    keys.toString(),
                    "-storepass",
                    password)
                .start()
                .waitFor())
        .isZero();
    Function<String, String> fetchFrom =
        host -> rig.replica().answer(rig.overTls(rig.source(Rig.APP, host, RED), keys, password));
    assertThat(fetchFrom.apply("localhost")).as("not trusted yet").isEqualTo("unreachable");

    System.setProperty("javax.net.ssl.trustStore", keys.toString());
    System.setProperty("javax.net.ssl.trustStorePassword", password);
    try {
      assertThat(List.of("localhost", "127.0.0.1"))
          .map(fetchFrom)
          .containsExactly("miss red", "unreachable");
    } finally {
      System.clearProperty("javax.net.ssl.trustStore");
      System.clearProperty("javax.net.ssl.trustStorePassword");
    }
  }

  @Test
  void givesUpOnARedirectLoop() {
    Source source = rig.source(request -> redirect(request.path()).handle(request));

    assertThat(rig.replica().answer(source)).isEqualTo("too-many-redirects");
    assertThat(rig.requests(source)).isEqualTo(6);
  }

  @Test
  void refusesByTheDeclaredLengthWithoutWaitingForTheBody() {
    Source source =
        rig.source(
            request -> request.response().putHeader("Content-Length", "10485761").write("x"));

    assertThat(rig.replica().answer(source)).isEqualTo("too-large");
  }

  @Test
  void hangsUpOnABodyThatPassesTheLimitUndeclared() {
    CompletableFuture<Boolean> hungUp = new CompletableFuture<>();
    Source source =
        rig.source(
            request -> {
              request.connection().closeHandler(closed -> hungUp.complete(true));
              request.response().setChunked(true).write(Buffer.buffer(new byte[(10 << 20) + 1]));
            });

    assertThat(rig.replica().answer(source)).isEqualTo("too-large");
    assertThat(hungUp.join()).isTrue();
  }

  @Test
  void takesALargeFileOfExactlyTheLimit() {
    byte[] file = Pictures.write(Pictures.grain(500, BufferedImage.TYPE_INT_RGB), "png");
    assertThat(file).hasSizeGreaterThan(512 << 10);

    assertThat(rig.replica("MAX_BYTES=" + file.length).answer(rig.source(Rig.file(file))))
        .startsWith("miss");
    assertThat(rig.replica("MAX_BYTES=" + (file.length - 1)).answer(rig.source(Rig.file(file))))
        .isEqualTo("too-large");
  }

  @Test
  void aBodyThatStallsTimesOutAndFreesItsSlot() {
    Rig.Replica replica = rig.replica("FETCH_TIMEOUT=700ms", "FETCHES_PER_HOST=1");

    for (int round = 0; round < 2; round++) {
      assertThat(
              replica.answer(rig.source(request -> request.response().setChunked(true).write("x"))))
          .isEqualTo("timeout");
    }
    assertThat(replica.meters().counter("belfry.avatar.fetches", "result", "timeout").count())
        .isEqualTo(2);
  }

  @Test
  void namesOtherFailuresAndNeverPassesOnWhatIsNotAPicture() {
    Rig.Replica replica = rig.replica();

    assertThat(replica.answer(rig.source(Rig.file("<svg/>".getBytes(UTF_8)))))
        .isEqualTo("not-a-picture");
    assertThat(replica.answer(rig.source(Rig.file(Pictures.pngClaiming(9000, 9000)))))
        .isEqualTo("too-many-pixels");
    assertThat(replica.answer(rig.source(Rig.status(304)))).isEqualTo("origin-error");
    assertThat(replica.answer(rig.source(request -> request.connection().close())))
        .isEqualTo("unreachable");
    assertThat(
            replica.answer(
                rig.source(
                    request ->
                        request
                            .response()
                            .setChunked(true)
                            .write("x")
                            .onComplete(sent -> request.connection().close()))))
        .isEqualTo("unreachable");
  }

  @Test
  void aSlowHostGetsFourRequestsAtATimeAndHoldsUpNoOther() {
    List<HttpServerRequest> held = new CopyOnWriteArrayList<>();
    Rig.Replica replica = rig.replica();
    List<Future<Served>> phones =
        Stream.generate(() -> replica.avatars().serve(rig.source(held::add).link()))
            .limit(6)
            .toList();
    soon().until(() -> held.size() >= 4);

    assertThat(replica.answer(rig.source(Rig.APP, "localhost", BLUE))).isEqualTo("miss blue");
    assertThat(held).hasSize(4);

    for (int at = 0; at < 6; at++) {
      int next = at;
      soon().until(() -> held.size() > next);
      RED.handle(held.get(at));
    }
    assertThat(phones).map(Rig::await).hasOnlyElementsOfType(Served.Found.class);
  }

  @Test
  void largeDownloadsThatStallGiveWayToAHealthyHosts() {
    Rig.Replica replica = rig.replica("FETCH_TIMEOUT=5m", "MAX_WAIT=20s", "MAX_BYTES=25M");
    List<Source> stalling = new ArrayList<>();
    for (String app : List.of("one", "two", "one", "two")) {
      stalling.add(
          rig.source(
              app,
              "127.0.0.1",
              request ->
                  request.response().setChunked(true).write(Buffer.buffer(new byte[400_000]))));
    }
    stalling.forEach(source -> replica.avatars().serve(source.link()));
    soon().until(() -> stalling.stream().allMatch(source -> rig.requests(source) == 1));
    byte[] large = Pictures.write(Pictures.grain(500, BufferedImage.TYPE_INT_RGB), "png");

    assertThat(replica.answer(rig.source(Rig.APP, "localhost", Rig.file(large))))
        .startsWith("miss");
  }

  private static Handler<HttpServerRequest> redirect(String location) {
    return request ->
        request.response().setStatusCode(302).putHeader("Location", location).end("Moved");
  }
}
