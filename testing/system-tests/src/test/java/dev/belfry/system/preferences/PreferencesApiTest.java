package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class PreferencesApiTest {
  private final User user;
  private final AppClient app;

  PreferencesApiTest(Belfry belfry) {
    user = User.of(belfry);
    app = user.app();
  }

  @Test
  void putReplacesAndWhatGetShowsCanBePutBack() {
    JsonNode defaults = app.get(user.path()).expect(200);
    assertThat(defaults)
        .isEqualTo(
            Documents.json(
                """
        {'enabled': true, 'timeZone': null, 'pausedUntil': null, 'quietHours': [],
         'allowTimeSensitive': true, 'channels': {}, 'categories': {}}"""));

    JsonNode chosen =
        user.choose(
            "{'timeZone': 'Europe/Berlin', 'quietHours': [{'from': '22:00:00', 'to': '7:00', 'days': ['Monday']}]}");
    assertThat(chosen.at("/quietHours/0"))
        .isEqualTo(
            Documents.json("{'from': '22:00', 'to': '07:00', 'days': ['mon'], 'action': 'hold'}"));
    assertThat(app.put(user.path(), chosen).expect(200)).isEqualTo(chosen);
    app.put(user.path(), "{}").expect(200);
    assertThat(app.get(user.path()).expect(200)).isEqualTo(defaults);
  }

  @Test
  void badInputNamesTheFieldAndChangesNothing() {
    JsonNode before = user.choose("{'channels': {'sms': false}}");
    Map.of(
            "{'enabled': false, 'timeZone': 'Mars/Olympus'}", "timeZone",
            "{'enabled': false, 'quietHours': [{'from': '25:00', 'to': '07:00'}]}",
                "quietHours[0].from",
            "{'enabled': false, 'quietHours': [{'from': '07:00', 'to': '7:00'}]}",
                "quietHours[0].to")
        .forEach(
            (body, field) -> {
              assertThat(app.patch(user.path(), body).expect(400).path("field").asText())
                  .isEqualTo(field);
              assertThat(app.put(user.path(), body).expect(400).path("field").asText())
                  .isEqualTo(field);
            });
    assertThat(app.put(user.path() + "/badge", "{'count': -1}").expect(400).path("field").asText())
        .isEqualTo("count");
    assertThat(app.put(user.path() + "/mutes/topic/1").expect(400).path("field").asText())
        .isEqualTo("type");
    assertThat(app.get(user.path() + "/mutes?cursor=x").expect(400).path("field").asText())
        .isEqualTo("cursor");

    ObjectNode huge = Documents.json("{}");
    IntStream.range(0, 200)
        .forEach(
            each ->
                huge.withObjectProperty("categories")
                    .putObject("c".repeat(190) + each)
                    .put("sound", false));
    assertThat(app.patch(user.path(), huge).expect(400).path("field").asText())
        .isEqualTo("categories");
    assertThat(app.get(user.path()).expect(200)).isEqualTo(before);
  }

  @Test
  void aChangeAppliesToTheVeryNextEventAndTheHistoryNamesIt() {
    String like = "{'category': 'like', 'route': {'channels': ['push', 'email']}}";
    user.send(like, Status.ACCEPTED);
    user.choose("{'categories': {'like': {'enabled': false}}}");
    JsonNode both = user.choose("{'channels': {'email': false}}");

    assertThat(user.whyNot(like)).isEqualTo("opted-out categories.like.enabled");
    assertThat(both.at("/categories/like/enabled").asBoolean(true)).isFalse();
    assertThat(both.at("/channels/email").asBoolean(true)).isFalse();
    user.choose("{'enabled': false}");
    assertThat(user.whyNot("{}")).isEqualTo("opted-out enabled");
    assertThat(user.bodiesSoFar()).hasSize(1);
  }

  @Test
  void effectiveSettingsCanDrawAScreen() {
    user.choose(
        "{'channels': {'email': false}, 'categories': {'chat-message': {'sound': false}, 'security': {'enabled': false}}}");
    JsonNode screen = app.asUser(user.id()).get(user.path() + "/effective").expect(200);

    assertThat(screen.path("channels"))
        .isEqualTo(Documents.json("{'push': true, 'inbox': true, 'email': false, 'sms': true}"));
    assertThat(screen.path("appTimeZone").asText()).isEqualTo("Asia/Tokyo");
    assertThat(screen.path("categories"))
        .contains(
            row("{'name': 'chat-message', 'title': 'Messages'}"),
            row("{'name': 'security', 'title': 'security', 'mandatory': true, 'sound': true}"),
            row("{'name': 'offer', 'title': 'offer', 'caps': [{'limit': 2, 'perSeconds': 3600}]}"),
            row(
                "{'name': 'news', 'title': 'News & <offers>', 'enabled': false, 'channels': {'push': true, 'email': false}}"));
  }

  @Test
  void theCategoryPicksTheSoundAndTheAndroidChannel() {
    Phone android = app.register(user.id(), Provider.FCM);
    user.send("{'category': 'chat-message'}");
    android.awaitPushes(1);
    user.phone().awaitPushes(1);
    user.choose("{'categories': {'chat-message': {'sound': false}}}");
    user.send("{'category': 'chat-message'}");
    android.awaitPushes(2);
    user.send("{'category': 'like'}");

    assertThat(android.awaitPushes(3))
        .extracting(push -> push.json().at("/message/android/notification/channel_id").asText())
        .containsExactly("chat-messages", "chat-messages-muted", "like");
    assertThat(user.phone().awaitPushes(3))
        .extracting(push -> push.json().at("/aps/sound").asText())
        .containsExactly("dm.aiff", "", "");
  }

  @Test
  void nobodyReachesAnotherUsersOrAnotherAppsPreferences(Belfry belfry) {
    Api stranger = app.asUser("stranger");
    for (String path : List.of("", "/effective", "/mutes", "/badge")) {
      stranger.get(user.path() + path).expect(403);
      belfry.anonymous().get(user.path() + path).expect(401);
    }
    for (String path : List.of("", "/mutes/thread/1", "/badge")) {
      stranger.put(user.path() + path, "{}").expect(403);
    }
    stranger.patch(user.path(), "{}").expect(403);
    stranger.delete(user.path() + "/mutes/thread/1").expect(403);

    belfry.app("preferences-other").patch(user.path(), "{'enabled': false}").expect(200);
    user.send("{}", Status.ACCEPTED);
  }

  @Test
  void erasureLeavesNoRowOfTheUser() {
    app.register(user.id(), Provider.SMS);
    app.put(user.path() + "/mutes/sender/7").expect(200);
    user.send("{'category': 'orders'}", Status.ACCEPTED);
    user.send("{'category': 'follow'}");
    user.send("{'category': 'follow'}", Status.SUPPRESSED);
    user.goQuiet("hold");
    user.send("{}", Status.HELD);
    List<String> tables =
        List.of("preferences", "mutes", "tallies", "digest_events", "routes", "timers");
    assertThat(tables).allMatch(table -> user.rowsIn(table) > 0);

    app.delete("/v1/users/" + Api.encode(user.id())).expect(202);

    Waiting.patiently()
        .untilAsserted(() -> assertThat(tables).allMatch(table -> user.rowsIn(table) == 0));
  }

  private static JsonNode row(String fields) {
    return Documents.json(
            "{'mandatory': false, 'enabled': true, 'sound': false, 'channels': {'push': true}, 'caps': []}")
        .setAll(Documents.json(fields));
  }
}
