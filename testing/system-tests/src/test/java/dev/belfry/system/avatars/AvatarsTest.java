package dev.belfry.system.avatars;

import static java.net.http.HttpRequest.BodyPublishers.noBody;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.simulator.journal.Received;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Origin;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Photos;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class AvatarsTest {
  private static final byte[] SMALL = Photos.jpeg(300, 300);

  private final Belfry belfry;
  private final AppClient app;
  private final Api phone;

  AvatarsTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("avatars");
    this.phone = belfry.anonymous();
  }

  @Test
  void aChatEventsLargePhotoReachesThePhoneSmall() {
    byte[] photo = Photos.jpeg(4032, 3024);
    assertThat(photo).hasSizeGreaterThan(2_000_000);
    String user = Names.unique("user");
    Phone iphone = app.register(user, Provider.APNS);
    Phone android = app.register(user, Provider.FCM);
    try (Origin origin = Origin.serving(photo)) {
      app.publish(chat(user, "sam", origin.url() + "/sam.jpg?signature=secret", "Coming?"));

      JsonNode payload = iphone.awaitPush().json();
      String link = payload.at("/data/senderAvatar").asText();
      assertThat(link).startsWith(belfry.url() + "/avatars/");
      assertThat(payload.toString()).doesNotContain("signature");
      assertThat(payload.at("/aps/mutable-content").asInt()).isOne();
      assertThat(android.awaitPush().json().at("/message/data/senderAvatar").asText())
          .isEqualTo(link);
      Waiting.patiently().until(() -> origin.requests() == 1);

      Reply picture = phone.get(link);
      picture.expect(200);
      BufferedImage image = Photos.decode(picture.bytes());
      assertThat(List.of(image.getWidth(), image.getHeight())).containsOnly(256);
      assertThat(picture.bytes()).hasSizeLessThan(20_000);
      assertThat(picture.header("Content-Type")).isEqualTo("image/jpeg");
      assertThat(picture.header("Cache-Control")).matches("public, max-age=3[0-9]{3}");
      phone.with("If-None-Match", picture.header("ETag")).get(link).expect(304);
      phone.request("HEAD", link, null, noBody()).expect(200);

      app.publish(chat(user, "sam", origin.url() + "/sam.jpg?signature=secret", "Hello?"));
      assertThat(iphone.awaitPushes(2).get(1).json().at("/data/senderAvatar").asText())
          .isEqualTo(link);
      assertThat(phone.get(link).header("Belfry-Avatar")).isEqualTo("hit");
      assertThat(origin.requests()).isOne();
      assertThat(belfry.metric("belfry_avatar_requests_total", "result=\"hit\""))
          .isGreaterThanOrEqualTo(3);
    }
  }

  @Test
  void anOriginThatHangsNeitherDelaysNorReordersPushes() {
    String user = Names.unique("user");
    Phone iphone = app.register(user, Provider.APNS);
    try (Origin origin = Origin.holding(SMALL)) {
      app.send(
          List.of(chat(user, "sam", origin.url(), "first"), chat(user, "alex", null, "second")));

      List<Received> pushes = iphone.awaitPushes(2);
      assertThat(pushes)
          .map(push -> push.json().at("/aps/alert/body").asText())
          .containsExactly("first", "second");
      Waiting.patiently().until(() -> origin.requests() == 1);
      origin.release();
      phone.get(pushes.get(0).json().at("/data/senderAvatar").asText()).expect(200);
    }
  }

  @Test
  void aLinkOutlivesTheCacheAndAnAppClearsOnlyItsOwn() {
    AppClient clearing = belfry.app("avatars-cleared");
    try (Origin origin = Origin.serving(SMALL)) {
      String ours = prefetch(clearing, Map.of("url", origin.url()));
      String theirs = prefetch(app, Map.of("url", origin.url()));
      String tag = phone.get(ours).header("ETag");
      phone.get(theirs).expect(200);
      assertThat(clearing.get("/v1/avatars/stats").expect(200).path("pictures").asInt()).isOne();

      clearing.delete("/v1/avatars?url=" + Api.encode(theirs)).expect(404);
      clearing.delete("/v1/avatars?url=").expect(400);
      assertThat(clearing.delete("/v1/avatars").expect(200).path("removed").asInt()).isOne();

      assertThat(clearing.get("/v1/avatars/stats").expect(200).path("bytes").asInt()).isZero();
      assertThat(phone.get(theirs).header("Belfry-Avatar")).isEqualTo("hit");
      assertThat(phone.get(ours).header("ETag")).isEqualTo(tag);
      assertThat(origin.requests()).isEqualTo(3);
      assertThat(
              clearing
                  .delete("/v1/avatars?url=" + Api.encode(origin.url()))
                  .expect(200)
                  .path("removed")
                  .asInt())
          .isOne();
    }
  }

  @Test
  void aBadSourceGivesTheDefaultPictureOrElseAnError() {
    try (Origin origin = Origin.serving("<html>Sign in</html>".getBytes(UTF_8))) {
      Reply fallback =
          phone.get(prefetch(belfry.app("avatars-default"), Map.of("url", origin.url())));
      JsonNode problem = phone.get(prefetch(app, Map.of("url", origin.url()))).expect(502);

      assertThat(fallback.header("Belfry-Avatar")).isEqualTo("default");
      assertThat(Photos.decode(fallback.bytes()).getWidth()).isEqualTo(256);
      assertThat(problem.path("detail").asText()).contains("not a readable JPEG");
    }
  }

  @Test
  void erasingASenderForgetsTheirPictureButNotOneThatOthersUse() {
    String sender = Names.unique("sender");
    try (Origin origin = Origin.serving(SMALL)) {
      String own = prefetch(app, Map.of("url", origin.url() + "/own", "user", sender));
      String shared = prefetch(app, Map.of("url", origin.url() + "/shared", "user", sender));
      prefetch(app, Map.of("url", origin.url() + "/own"));
      prefetch(app, Map.of("url", origin.url() + "/shared", "user", "another"));
      phone.get(own).expect(200);

      app.delete("/v1/users/" + sender).expect(202);

      Waiting.patiently().until(() -> phone.get(own).status() == 404);
      phone.get(shared).expect(200);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {}                                       | url
      {'url': 'ftp://127.0.0.1/a.jpg'}         | url
      {'url': 'http://me:secret@127.0.0.1/'}   | url
      {'url': 'http://'}                       | url
      {'uri': 'http://127.0.0.1/'}             | uri
      """)
  void refusesABadPrefetchByItsField(String body, String field) {
    assertThat(app.post("/v1/avatars/prefetch", body).expect(400).path("field").asText())
        .isEqualTo(field);
  }

  @Test
  void isNoProxyForStrangersOrUsers() {
    try (Origin origin = Origin.serving(SMALL)) {
      phone.post("/v1/avatars/prefetch", Map.of("url", origin.url())).expect(401);
      app.asUser("user").post("/v1/avatars/prefetch", Map.of("url", origin.url())).expect(403);
      app.asUser("user").delete("/v1/avatars").expect(403);
      phone.get("/avatars/" + Api.encode(origin.url())).expect(404);

      assertThat(origin.requests()).isZero();
    }
  }

  private static String prefetch(Api backend, Map<String, String> body) {
    return backend.post("/v1/avatars/prefetch", body).expect(202).path("link").asText();
  }

  private static ObjectNode chat(String user, String sender, String avatarUrl, String body) {
    ObjectNode event = Documents.json("{'to': {'users': ['%s']}, 'thread': 'gym'}".formatted(user));
    event
        .put("body", body)
        .putObject("sender")
        .put("id", sender)
        .put("name", sender)
        .put("avatarUrl", avatarUrl);
    return event;
  }
}
