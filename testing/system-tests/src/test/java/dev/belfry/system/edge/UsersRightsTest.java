package dev.belfry.system.edge;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Reply;
import dev.belfry.testbed.Waiting;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SystemTest
class UsersRightsTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String user = Names.unique("user");
  private final Api own;

  UsersRightsTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("edge");
    this.own = app.asUser(user);
  }

  @Test
  void aUserNeitherJoinsNorLeavesABackendsTopic() {
    own.put("/v1/topics/news/members/" + user).expect(204);
    own.put("/v1/topics/staff/members/" + user).expect(403);
    app.put("/v1/topics/plan-free/members/" + user).expect(204);
    own.delete("/v1/topics/plan-free/members/" + user).expect(403);

    assertThat(own.get("/v1/topics").json().findValuesAsText("topic"))
        .containsExactly("news", "plan-free");
  }

  @Test
  void aUserNeitherSetsNorWipesABackendsAttribute() {
    register(app, "a", "{'plan': 'free', 'org.id': 7, 'theme': 'dark'}").expect(201);

    assertThat(register(own, "a", "{'plan': 'gold'}").expect(403).path("field").asText())
        .isEqualTo("attributes.plan");
    register(own, "a", "{'org.id': null}").expect(403);
    assertThat(register(own, "a", "{'font': 'big'}").expect(200).path("attributes"))
        .isEqualTo(Documents.json("{'plan': 'free', 'org.id': 7, 'font': 'big'}"));
    JsonNode kept = Documents.json("{'plan': 'free', 'org.id': 7}");
    assertThat(register(own, "a", "{}").expect(200).path("attributes")).isEqualTo(kept);
    assertThat(register(own, "b", "{}").expect(201).path("attributes")).isEqualTo(kept);
    assertThat(register(app, "b", "{}").expect(200).has("attributes")).isFalse();
    assertThat(register(own, "a", "{}").expect(200).has("attributes")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'devices': [{'provider': 'apns', 'token': '%s'}]}", "{'topic': '%s'}"})
  void onlyItsRecipientReportsOnANotification(String to) {
    Phone phone = app.register(user, Provider.APNS);
    app.put("/v1/topics/" + phone.token() + "/members/" + user).expect(204);
    String id = app.send("{'to': " + to.replace("%s", phone.token()) + ", 'body': 'Hi'}");
    String events = "/v1/notifications/" + id + "/events";
    Waiting.patiently().until(() -> !phone.pushes().isEmpty());

    own.post(events, "{'type': 'opened'}").expect(202);
    app.awaitOutcome(id, Status.ACCEPTED);
    app.asUser(Names.unique("other")).post(events, "{'type': 'opened'}").expect(404);

    app.awaitOutcome(id, Status.OPENED);
    assertThat(app.events(id)).allMatch(event -> event.path("user").asText().equals(user));
  }

  @Test
  void restoringStopsAtAUsersLimit() {
    AppClient restored = belfry.app("edge-restored");
    String retired = "," + Instant.now().minusSeconds(60) + ",Unregistered\n";
    StringBuilder file = new StringBuilder("user,provider,token,retiredAt,retiredReason\n");
    for (int row = 0; row < 1000; row++) {
      String owner = row < 500 ? user : user + "-other";
      file.append(owner + ",fcm," + user + row + retired);
    }
    IntStream.range(0, 490).forEach(row -> file.append(user + ",fcm,new" + user + row + ",,\n"));
    restored
        .request("POST", "/v1/devices/import", "text/csv", BodyPublishers.ofString(file.toString()))
        .expect(200);

    assertThat(restored.post("/v1/devices/restore").expect(200).path("restored").asInt())
        .isEqualTo(510);
    assertThat(restored.items("/v1/devices?limit=1000&user=" + user)).hasSize(500);
  }

  private Reply register(Api caller, String token, String attributes) {
    return caller.post(
        "/v1/devices",
        "{'user': '%s', 'provider': 'fcm', 'token': '%s', 'installationId': 'one', 'attributes': %s}"
            .formatted(user, user + token, attributes));
  }
}
