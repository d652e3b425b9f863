package dev.belfry.system.templates;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Storing templates, and sending with them. */
@SystemTest
class TemplatesTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");
  private final String name = Names.unique("template");
  private final String path = "/v1/templates/" + name;

  TemplatesTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("templates");
  }

  @Test
  void eachDeviceGetsItsChannelsAndLocalesVariant() {
    app.put(
            path,
            """
        {'title': 'Order', 'body': 'Hello {{name}}', 'variants': [
          {'locale': 'pt', 'body': 'Olá {{name}}'},
          {'locale': 'pt_br', 'body': 'Oi {{name}}'},
          {'channel': 'sms', 'body': 'Text for {{name}}'},
          {'channel': 'inbox', 'title': 'In your inbox'},
          {'channel': 'inbox', 'locale': 'de', 'body': 'Hallo'}]}
        """)
        .expect(201);
    Phone brazilian = app.register(user, Provider.APNS, "{'locale': 'pt-BR'}");
    Phone portuguese = app.register(user, Provider.APNS, "{'locale': 'pt-PT'}");
    Phone german = app.register(user, Provider.FCM, "{'locale': 'de'}");
    Phone sms = app.register(user, Provider.SMS);
    String who = "Tom & Jerry's <3 {{name}}";

    String id =
        app.send(
            request(Map.of("name", who))
                .set("route", Documents.json("{'channels': ['push', 'sms', 'inbox']}")));

    assertThat(brazilian.awaitPush().json().at("/aps/alert"))
        .isEqualTo(Documents.tree(Map.of("title", "Order", "body", "Oi " + who)));
    assertThat(portuguese.awaitPush().json().at("/aps/alert/body").asText())
        .isEqualTo("Olá " + who);
    assertThat(german.awaitPush().json().at("/message/notification/body").asText())
        .isEqualTo("Hello " + who);
    assertThat(sms.awaitPush().body()).contains("Text for Tom & Jerry");
    assertThat(app.awaitCount(id, Status.ACCEPTED, 5).at("/request/template").asText())
        .isEqualTo(name + "@1");
    JsonNode item = app.items("/v1/inbox/" + user).get(0);
    assertThat(item.path("title").asText()).isEqualTo("In your inbox");
    assertThat(item.path("body").asText())
        .as("in the locale of the latest device that has one")
        .isEqualTo("Hallo");
  }

  @Test
  void versionsAreKeptAndCanBePinned() {
    Phone phone = app.register(user, Provider.APNS);
    app.put(path, "{'body': 'One'}").expect(201);
    JsonNode second = app.put(path, "{'body': 'Two {{#x}}{{y}}{{/x}}'}").expect(200);

    assertThat(app.put(path, second).expect(200))
        .as("stored again as it was fetched")
        .isEqualTo(second);
    assertThat(second.path("variables")).isEqualTo(Documents.tree(List.of("x", "y")));
    assertThat(app.items(path + "/versions?limit=1"))
        .extracting(item -> item.path("version").asInt())
        .containsExactly(2, 1);
    assertThat(app.get(path + "?version=1").expect(200).path("body").asText()).isEqualTo("One");
    assertThat(app.items("/v1/templates?limit=2"))
        .filteredOn(item -> item.path("name").asText().equals(name))
        .singleElement()
        .matches(item -> item.path("version").asInt() == 2 && item.size() == 3);
    app.get(path + "?version=3").expect(404);

    app.send(request(Map.of()).put("template", name + "@1"));
    assertThat(phone.awaitPush().body()).contains("One");

    app.delete(path).expect(204);
    app.get(path).expect(404);
    app.put(path, "{'body': 'Anew'}").expect(201);
    app.send(request(Map.of()));
    assertThat(phone.awaitPushes(2).get(1).body()).contains("Anew");
  }

  @Test
  void concurrentSavesEachGetAVersion() {
    List<CompletableFuture<JsonNode>> saves =
        IntStream.range(0, 6)
            .mapToObj(
                n ->
                    CompletableFuture.supplyAsync(
                        () -> app.put(path, Map.of("body", "Text " + n)).expect(200, 201)))
            .toList();

    assertThat(saves)
        .extracting(save -> save.join().path("version").asInt())
        .containsExactlyInAnyOrder(1, 2, 3, 4, 5, 6);
  }

  @Test
  void aMissingVariableFailsClearlyAndItsReplayGoesOnceTheTemplateIsMended() {
    Phone phone = app.register(user, Provider.APNS);
    app.put(path, "{'body': 'Hello {{nmae}}'}").expect(201);
    ObjectNode request = request(Map.of("name", "Sam"));

    assertThat(app.post("/v1/notifications", request).expect(400).path("field").asText())
        .isEqualTo("variables.nmae");
    String id = app.publish(request);
    assertThat(app.awaitOutcome(id, Status.REJECTED).path("detail").asText())
        .contains("variables.nmae is missing");
    Waiting.patiently().until(() -> !app.items("/v1/dead-letters?notificationId=" + id).isEmpty());

    app.put(path, "{'body': 'Hello {{name}}'}").expect(200);
    app.post("/v1/dead-letters/replay?notificationId=" + id).expect(200, 202);

    assertThat(phone.awaitPush().body()).contains("Hello Sam");
    assertThat(app.awaitCount(id, Status.ACCEPTED, 1).path("counts")).hasSize(1);
  }

  @Test
  void aRepeatIsDroppedEvenIfItsTemplateHasGone() {
    app.put(path, "{'body': 'Hello'}").expect(201);
    String id = app.publish(request(Map.of()));
    app.awaitOutcome(id, Status.SUPPRESSED);
    app.delete(path).expect(204);

    app.publish(request(Map.of()).put("id", id));
    app.awaitOutcome(app.publish(request(Map.of())), Status.REJECTED);

    assertThat(app.events(id)).hasSize(1);
  }

  @Test
  void renderShowsWhatAChannelWouldGetOfAStoredTemplateOrADraft() {
    app.put(path, "{'title': '{{x}}', 'body': '{{x}}', 'html': '<b>{{{x}}}</b>'}").expect(201);

    JsonNode mail =
        app.post(
                path + "/render",
                Map.of("channel", "email", "variables", Map.of("x", "<i>\r\nBcc: a")))
            .expect(200);
    JsonNode draft =
        app.post(path + "/render", "{'draft': {'body': 'A {{x}}'}, 'variables': {'x': 1.50}}")
            .expect(200);

    assertThat(mail)
        .isEqualTo(
            Documents.tree(
                Map.of(
                    "title",
                    "<i> Bcc: a",
                    "body",
                    "<i>\r\nBcc: a",
                    "html",
                    "<b>&lt;i&gt;\r\nBcc: a</b>")));
    assertThat(draft).isEqualTo(Documents.json("{'body': 'A 1.50'}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {}                                                            | body
      {'body': '{{#open}}'}                                         | body
      {'body': 'x', 'subject': 'y'}                                 | subject
      {'body': 'x', 'variants': [{'locale': 'German', 'body': 'y'}]}| variants[0].locale
      {'body': 'x', 'variants': [{'locale': 'de', 'title': '{{>a}}'}]} | variants[0].title
      """)
  void aBadTemplateIsRefusedAndNotStored(String template, String field) {
    assertThat(app.put(path, template).expect(400).path("field").asText()).isEqualTo(field);
    app.get(path).expect(404);
  }

  @Test
  void neitherAUserNorAnotherAppReachesIt() {
    AppClient other = belfry.app("sending-other");
    app.put(path, "{'body': 'Ours'}").expect(201);

    app.asUser(user).get(path).expect(403);
    app.asUser(user).put(path, "{'body': 'Mine'}").expect(403);
    other.get(path).expect(404);
    other.post(path + "/render").expect(404);
    other.post("/v1/notifications", request(Map.of())).expect(400);
    other.delete(path).expect(204);

    assertThat(app.get(path).expect(200).path("body").asText()).isEqualTo("Ours");
  }

  private ObjectNode request(Map<String, ?> variables) {
    return (ObjectNode)
        Documents.tree(
            Map.of("to", Map.of("users", List.of(user)), "template", name, "variables", variables));
  }
}
