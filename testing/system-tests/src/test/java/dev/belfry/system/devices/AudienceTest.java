package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SystemTest
class AudienceTest {
  private final Belfry belfry;
  private final AppClient app;
  private final String topic = Names.unique("news/de:sport");
  private final String members = "/v1/topics/" + Api.encode(topic) + "/members";
  private final String ann = Names.unique("ann/1");
  private final String bob = Names.unique("bob");

  AudienceTest(Belfry belfry) {
    this.belfry = belfry;
    this.app = belfry.app("devices");
  }

  @Test
  void membersJoinLeaveAndAreListed() {
    for (int time = 0; time < 2; time++) {
      app.asUser(ann).put(members + "/" + Api.encode(ann)).expect(204);
    }
    app.post(members, Map.of("add", List.of(bob, 7, 8, 8))).expect(204);
    app.post(members, Map.of("remove", List.of(7))).expect(204);
    app.asUser(bob).delete(members + "/" + bob).expect(204);

    assertThat(Devices.column(app.items(members + "?limit=1"), "user")).containsExactly("8", ann);
    assertThat(Devices.column(app.asUser(ann).items("/v1/topics"), "topic")).containsExactly(topic);

    app.delete("/v1/topics/" + Api.encode(topic)).expect(204);
    assertThat(app.items(members)).isEmpty();
  }

  @Test
  void aUserHasALimitedNumberOfTopics() {
    for (int number = 0; number < 20; number++) {
      app.put("/v1/topics/limited-" + number + "/members/" + bob).expect(204);
    }

    Devices.assertRefused(app.put(members + "/" + bob), 409, "user");
    Devices.assertRefused(app.post(members, Map.of("add", List.of(ann, bob))), 409, "add");
    assertThat(app.items(members)).isEmpty();
    app.put("/v1/topics/limited-0/members/" + bob).expect(204);
  }

  @Test
  void aTopicReachesItsMembersAsTheirPreferencesAllow() {
    String deviceless = Names.unique("deviceless");
    List<Phone> anns = List.of(app.register(ann, Provider.APNS), app.register(ann, Provider.FCM));
    Phone bobs = app.register(bob, Provider.APNS);
    app.put("/v1/preferences/" + bob, "{'enabled': false}").expect(200);
    app.post(members, Map.of("add", List.of(ann, bob, deviceless))).expect(204);

    String id = Devices.greet(app, "{'topic': '%s'}".formatted(topic));

    app.awaitCount(id, Status.ACCEPTED, 2);
    assertThat(Devices.column(app.awaitOutcomes(id, Status.SUPPRESSED, 2), "reason"))
        .containsExactlyInAnyOrder("opted-out", "no-device");
    assertThat(anns).allMatch(phone -> phone.pushes().size() == 1);
    assertThat(bobs.pushes()).isEmpty();
  }

  @Test
  void aSegmentPicksDevicesNotUsers() {
    String fields = "{'locale': '%s', 'attributes': {'club': '" + topic + "', 'level': %d}}";
    Phone match = app.register(ann, Provider.APNS, fields.formatted("de", 3));
    Phone regional = app.register(bob, Provider.FCM, fields.formatted("de_AT", 3));
    Phone english = app.register(ann, Provider.APNS, fields.formatted("en", 3));
    Phone lower = app.register(bob, Provider.APNS, fields.formatted("de", 2));
    String segment = "{'segment': {'club': '" + topic + "', 'level': 3, %s}}";

    app.awaitCount(Devices.greet(app, segment.formatted("'locale': 'de'")), Status.ACCEPTED, 1);
    app.awaitCount(Devices.greet(app, segment.formatted("'language': 'DE'")), Status.ACCEPTED, 2);

    assertThat(Stream.of(match, regional, english, lower).map(phone -> phone.pushes().size()))
        .containsExactly(2, 1, 0, 0);
  }

  @Test
  void anEmptyAudienceSaysSo() {
    for (String audience : List.of("{'topic': '%s'}", "{'segment': {\"it's; --\": '%s'}}")) {
      JsonNode outcome =
          app.awaitOutcome(Devices.greet(app, audience.formatted(topic)), Status.SUPPRESSED);
      assertThat(outcome.path("detail").asText()).isEqualTo("Nobody is in the audience");
    }
  }

  @Test
  void everyoneIsEachDeviceOfTheAppOnceOverSeveralPages() {
    AppClient whole = belfry.app("devices-everyone");
    Phone neighbours = app.register("user-1", Provider.APNS);
    List<String> tokens = Stream.generate(Devices::newToken).limit(450).toList();
    String file =
        IntStream.range(0, tokens.size())
            .mapToObj(n -> "user-%d,apns,%s\n".formatted(n / 7, tokens.get(n)))
            .collect(Collectors.joining("", "user,provider,token\n", ""));
    Devices.upload(whole, "", file).expect(200);

    String id = whole.send(Map.of("to", Map.of("everyone", true), "body", Broadcast.LONG_BODY));

    whole.awaitCount(id, Status.ACCEPTED, tokens.size());
    assertThat(tokens).allMatch(token -> belfry.simulator().journal().accepted(token).size() == 1);
    assertThat(neighbours.pushes()).isEmpty();
  }

  @Test
  void aBroadcastShowsItsProgressAndCanBeCancelledMidway() throws SQLException {
    Broadcast broadcast = new Broadcast(belfry);
    broadcast.startAndPauseAfterAPage();
    broadcast.first().awaitPush();
    app.awaitCount(broadcast.id(), Status.ACCEPTED, 1);

    app.delete("/v1/notifications/" + broadcast.id()).expect(202);

    app.awaitOutcome(broadcast.id(), Status.CANCELLED);
    Waiting.patiently().until(broadcast::over);
    assertThat(app.history(broadcast.id()).at("/counts/suppressed").asInt())
        .isLessThan(Broadcast.MEMBERS / 2);
    assertThat(broadcast.last().pushes()).isEmpty();
  }

  @Test
  void aBroadcastThatOutlivesItsTtlStopsAndSaysHowFarItCame() throws SQLException {
    Broadcast broadcast = new Broadcast(belfry);
    broadcast.startAndPauseAfterAPage();

    broadcast.resumeTooLate();

    assertThat(app.awaitOutcome(broadcast.id(), Status.EXPIRED).path("detail").asText())
        .matches("The broadcast stopped after [1-9]\\d* recipients");
    Waiting.patiently().until(broadcast::over);
    assertThat(broadcast.last().pushes()).isEmpty();
  }
}
