package dev.belfry.system.preferences;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Audience;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.simulator.journal.Received;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Api;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@SystemTest
@Execution(ExecutionMode.CONCURRENT)
class HoldsTest {
  private final User user;
  private final AppClient app;

  HoldsTest(Belfry belfry) {
    user = User.of(belfry);
    app = user.app();
  }

  @Test
  void aHoldIsReleasedOnceAtTheWindowsEndInTheUsersZone() {
    ZoneId zone = ZoneId.of("Asia/Kathmandu");
    Instant later = User.inSeconds(7200);
    user.choose("{'timeZone': '%s'}".formatted(zone));
    user.choose(User.quietUntil(later, zone, "hold"));
    String id = user.send("{'body': 'Held'}");
    JsonNode held = app.awaitOutcome(id, Status.HELD);
    assertThat(Instant.parse(held.path("until").asText())).isEqualTo(later);
    assertThat(User.reason(held)).startsWith("quiet-hours").endsWith("Asia/Kathmandu");

    Instant soon = User.inSeconds(3);
    user.choose(User.quietUntil(soon, zone, "hold"));

    assertThat(user.phone().awaitPush().at()).isAfterOrEqualTo(soon);
    assertThat(app.awaitCount(id, Status.ACCEPTED, 1).at("/counts/held").asInt()).isZero();
    assertThat(user.bodiesSoFar()).containsExactly("Held");
  }

  @Test
  void onlyTheLatestOfACollapseKeyIsReleased() {
    user.goQuiet("hold");
    String first =
        user.send("{'body': '1:0', 'collapseKey': 'score', 'urgency': 'low'}", Status.HELD);
    String stale = user.send("{'body': 'Gate 4', 'collapseKey': 'gate'}", Status.HELD);
    app.post(
            "/v1/notifications",
            List.of(
                user.notification("{'body': '2:0', 'collapseKey': 'score'}"),
                user.notification("{'body': '3:0', 'collapseKey': 'score'}"),
                user.notification(
                    "{'body': 'Gate 9', 'collapseKey': 'gate', 'urgency': 'time-sensitive'}")))
        .expect(202);
    assertThat(User.reason(app.awaitOutcome(first, Status.SUPPRESSED))).startsWith("collapsed");
    assertThat(User.reason(app.awaitOutcome(stale, Status.SUPPRESSED))).startsWith("collapsed");

    user.endQuiet();

    user.phone().awaitPushes(2);
    assertThat(user.bodiesSoFar()).containsExactlyInAnyOrder("Gate 9", "3:0");
  }

  @Test
  void silenceSendsAtOnceWithoutASound() {
    Phone android = app.register(user.id(), Provider.FCM);
    user.goQuiet("silence");
    user.send("{'category': 'chat-message'}");

    JsonNode aps = user.phone().awaitPush().json().path("aps");
    assertThat(aps.path("interruption-level").asText()).isEqualTo("passive");
    assertThat(aps.has("sound")).isFalse();
    assertThat(android.awaitPush().json().at("/message/android/notification/channel_id").asText())
        .isEqualTo("chat-messages-muted");
  }

  @Test
  void dropAndPauseSuppressAllButWhatIsUrgentOrSilent() {
    user.goQuiet("drop");
    assertThat(user.whyNot("{}")).startsWith("quiet-hours");
    user.send("{'urgency': 'time-sensitive'}", Status.ACCEPTED);
    user.choose("{'allowTimeSensitive': false}");
    assertThat(user.whyNot("{'urgency': 'time-sensitive'}")).startsWith("quiet-hours");
    user.send("{'kind': 'silent', 'body': null}", Status.ACCEPTED);

    user.choose("{'quietHours': null, 'pausedUntil': '%s'}".formatted(User.inSeconds(3600)));
    assertThat(user.whyNot("{}")).isEqualTo("paused pausedUntil");
    user.send("{'urgency': 'critical'}", Status.ACCEPTED);
  }

  @Test
  void aHeldNotificationCanExpireBeCancelledOrBeOptedOutOf() {
    user.goQuiet("hold");
    user.send("{'ttl': 600}", Status.EXPIRED);
    String cancelled = user.send("{}", Status.HELD);
    String unwanted = user.send("{'category': 'like'}", Status.HELD);

    app.delete("/v1/notifications/" + cancelled).expect(202);
    app.awaitOutcome(cancelled, Status.CANCELLED);
    user.choose("{'quietHours': null, 'categories': {'like': {'enabled': false}}}");

    assertThat(User.reason(app.awaitOutcome(unwanted, Status.SUPPRESSED)))
        .isEqualTo("opted-out categories.like.enabled");
    assertThat(user.bodiesSoFar()).isEmpty();
  }

  @Test
  void aHeldPushDoesNotFollowATokenToItsNewOwner(Belfry belfry) {
    user.goQuiet("hold");
    String id = user.send("{}", Status.HELD);
    User next = User.of(belfry);
    app.register(next.id(), Provider.APNS, Map.of("token", user.phone().token()));

    user.endQuiet();
    assertThat(User.reason(app.awaitOutcome(id, Status.SUPPRESSED))).isEqualTo("no-device");
    app.post(
            "/v1/devices/unregister",
            Map.of("user", user.id(), "provider", "apns", "token", user.phone().token()))
        .expect(204);

    next.send("{'body': 'For the new owner'}");
    assertThat(user.phone().awaitPushes(1))
        .extracting(User::body)
        .containsExactly("For the new owner");
  }

  @Test
  void theInboxDoesNotWaitForQuietHours() {
    user.goQuiet("hold");
    String id = user.send("{'route': {'channels': ['push', 'inbox']}}", Status.ACCEPTED);
    app.awaitCount(id, Status.HELD, 1);
    assertThat(user.phone().pushes()).isEmpty();

    user.endQuiet();

    app.awaitCount(id, Status.ACCEPTED, 2);
    assertThat(app.items("/v1/inbox/" + Api.encode(user.id()))).hasSize(1);
  }

  @Test
  void aLocalTimeIsReadInEachUsersZone() {
    String berliner = Names.unique("berliner");
    String zoneless = Names.unique("zoneless");
    app.register(berliner, Provider.APNS, "{'timeZone': 'Europe/Berlin'}");
    app.register(zoneless, Provider.APNS);
    user.choose("{'timeZone': 'America/Bogota'}");
    LocalDateTime nine = LocalDate.now(ZoneOffset.UTC).plusDays(3).atTime(9, 0);

    String id =
        app.send(
            Map.of(
                "to",
                Audience.of(user.id(), berliner, zoneless),
                "body",
                "Hi",
                "sendAtLocal",
                nine.toString()));

    assertThat(app.awaitOutcomes(id, Status.SCHEDULED, 3))
        .extracting(
            event ->
                Map.entry(event.path("user").asText(), Instant.parse(event.path("until").asText())))
        .containsExactlyInAnyOrder(
            Map.entry(user.id(), nine.atZone(ZoneId.of("America/Bogota")).toInstant()),
            Map.entry(berliner, nine.atZone(ZoneId.of("Europe/Berlin")).toInstant()),
            Map.entry(zoneless, nine.atZone(ZoneId.of("Asia/Tokyo")).toInstant()));
    app.delete("/v1/notifications/" + id).expect(202);
    app.awaitCount(id, Status.CANCELLED, 3);
  }

  @Test
  void aLocalTimeThatComesSendsIt() {
    Instant soon = User.inSeconds(3);
    user.send("{'sendAtLocal': '%s'}".formatted(LocalDateTime.ofInstant(soon, ZoneOffset.UTC)));
    Received push = user.phone().awaitPush();
    assertThat(push.at()).isAfterOrEqualTo(soon);
  }

  @Test
  void aRetryThatFallsInQuietHoursWaitsToo(Belfry belfry) {
    String id;
    try (Rule busy =
        belfry
            .simulator()
            .apns()
            .forToken(user.phone().token())
            .always(Fault.status(429, "TooManyRequests"))) {
      id = user.send("{'category': 'like'}", Status.RETRYING);
      user.goQuiet("hold");
      assertThat(app.awaitOutcome(id, Status.HELD).path("deviceId").asText())
          .isEqualTo(user.phone().id());
      assertThat(busy.hits()).isPositive();
    }
    user.endQuiet();
    app.awaitCount(id, Status.ACCEPTED, 1);
    assertThat(user.badge()).isEqualTo(1);
  }
}
