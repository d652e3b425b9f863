package dev.belfry.system.payloads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.simulator.journal.Received;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SystemTest
class PreviewsTest {
  private static final String PATH = "/v1/previews";

  private final Person person;
  private final AppClient app;

  PreviewsTest(Belfry belfry) {
    person = Person.in(belfry, "payloads");
    app = person.app();
  }

  @Test
  void aPreviewSendsNothingAndIsWhatASendThenGives(Belfry belfry) {
    Phone iphone = person.has(Provider.APNS);
    ObjectNode request =
        person.addressed(
            """
            {'id': '%s', 'category': 'chat-message', 'body': 'Hi 😀', 'ttl': 0, 'collapseKey': 'c',
             'data': {'price': 1.10}, 'sender': {'name': 'Sam', 'avatarUrl': '%s/portraits/sam.jpg'}}
            """
                .formatted(Names.unique("previewed"), belfry.simulator().controlUrl()));
    Phone android = person.has(Provider.FCM);

    JsonNode items = app.post(PATH, request).expect(200).path("items");
    app.send(request);

    Received push = iphone.awaitPush();
    assertThat(items.findValuesAsText("provider")).containsExactly("apns", "fcm");
    assertThat(items.at("/0/body")).isEqualTo(Documents.json(push.body()));
    assertThat(items.at("/0/size").asInt()).isEqualTo(push.body().getBytes(UTF_8).length);
    assertThat(items.at("/0/headers").properties())
        .hasSize(5)
        .allMatch(header -> header.getValue().asText().equals(push.header(header.getKey())));
    assertThat(items.at("/0/body/data/senderAvatar").asText()).contains("/avatars/");
    assertThat(items.at("/0/text")).isEqualTo(Documents.json("{'title': 'Sam', 'body': 'Hi 😀'}"));
    assertThat(items.at("/1/body"))
        .isEqualTo(
            Documents.json(android.awaitPush().body().replace(android.token(), "DEVICE_TOKEN")));
    assertThat(iphone.pushes()).hasSize(1);
  }

  @Test
  void itWarnsOfWhatWouldSurprise() {
    Object request =
        Map.of("body", "x".repeat(9000), "data", Map.of("imageUrl", "https://example.com/a.jpg"));

    JsonNode items =
        app.post(PATH + "?provider=fcm,apns&platform=android", request).expect(200).path("items");

    assertThat(items.at("/0/warnings").findValuesAsText("code"))
        .containsExactly("text-cut", "no-channel");
    assertThat(items.at("/1/warnings").findValuesAsText("code"))
        .containsExactly("text-cut", "no-mutable-content");
    assertThat(items.at("/1/size").asInt()).isEqualTo(4096);
  }

  @Test
  void itSaysWhatCouldNotBeSent(Belfry belfry) {
    Object request = Map.of("body", "Hi", "data", Map.of("blob", "x".repeat(5000)));

    JsonNode items = belfry.admin("payloads").post(PATH, request).expect(200).path("items");

    assertThat(items.findValuesAsText("reason"))
        .containsExactly("payload-too-large", "payload-too-large");
    assertThat(items.findValues("body")).isEmpty();
  }

  @Test
  void itFollowsTheRoute(Belfry belfry) {
    String request = "{'body': 'Hi', 'route': {'channels': ['sms', 'email', 'inbox']}}";

    JsonNode items = belfry.app("channels").post(PATH, request).expect(200).path("items");

    assertThat(items.findValuesAsText("provider")).containsExactly("email", "sms");
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "?provider=pigeon | {'body': 'Hi'}                      | provider",
        "?provider=sms    | {'body': 'Hi'}                      | provider",
        "?platform=dos    | {'body': 'Hi'}                      | platform",
        "?                | {'template': 'welcome'}             | template",
        "?                | {'body': 'Hi', 'colour': 1}         | colour",
        "?                | {'body': 'Hi', 'data': {'from': 1}} | data.from"
      })
  void badInputIsRefusedByName(String query, String request, String field) {
    assertThat(app.post(PATH + query, request).expect(400).path("field").asText()).isEqualTo(field);
  }

  @Test
  void itIsForTheAppsOwnBackend(Belfry belfry) {
    belfry.anonymous().post(PATH, "{'body': 'Hi'}").expect(401);
    app.asUser(person.id()).post(PATH, "{'body': 'Hi'}").expect(403);
    app.post(PATH, "{'app': 'channels', 'body': 'Hi'}").expect(403);
  }
}
