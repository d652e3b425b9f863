package dev.belfry.dispatch.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.apns.ApnsPayloads;
import dev.belfry.dispatch.fcm.FcmPayloads;
import dev.belfry.dispatch.fcm.FcmRequest;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Presentation;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.Settings;
import dev.belfry.settings.SettingsLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the fixtures cannot show: later tries, large data, preferences, and bad settings. */
class RenderingTest {
  private static final AppSettings APP = Samples.app("standard").settings();

  @Test
  void aLaterTryDiffersOnlyInTheTtlThatIsLeft() {
    Delivery delivery = to(Provider.FCM, "{'body': 'Hi', 'ttl': 60}");

    String first = FcmPayloads.render(delivery, APP, Samples.NOW).body();

    assertThat(FcmPayloads.render(delivery, APP, Samples.NOW.plusSeconds(25)).body())
        .isEqualTo(first.replace("\"60s\"", "\"35s\""))
        .isNotEqualTo(first);
    assertThat(FcmPayloads.render(delivery, APP, Samples.NOW.plusSeconds(60)).body())
        .contains("\"1s\"");
  }

  @Test
  void numbersArriveAsTheyWereWritten() {
    Delivery delivery =
        to(Provider.APNS, "{'body': 'Hi', 'data': {'id': 9007199254740993, 'price': 1.10}}");

    assertThat(ApnsPayloads.render(delivery, APP, Samples.NOW).payload())
        .contains("\"id\":9007199254740993,\"price\":1.10");
  }

  @Test
  void dataIsNeverCut() {
    String request = "{'body': 'Hi', 'data': {'blob': '%s'}}".formatted("x".repeat(4100));

    assertThatThrownBy(() -> ApnsPayloads.render(to(Provider.APNS, request), APP, Samples.NOW))
        .isInstanceOfSatisfying(
            Unsendable.class, e -> assertThat(e.reason()).isEqualTo("payload-too-large"));
    assertThatThrownBy(() -> FcmPayloads.render(to(Provider.FCM, request), APP, Samples.NOW))
        .hasMessageContaining("the limit is 4096");
  }

  @Test
  void largeDataIsNotSentTwiceThroughFcm() {
    String blob = "x".repeat(3000);

    FcmRequest request =
        FcmPayloads.render(
            to(Provider.FCM, "{'body': 'Hi', 'data': {'blob': '%s'}}".formatted(blob)),
            APP,
            Samples.NOW);

    assertThat(request.body()).containsOnlyOnce(blob).contains("\"body\":\"Hi\"");
    assertThat(request.warnings()).contains(Warning.DATA_NOT_NESTED);
  }

  @Test
  void aCollapseKeyThatIsNoHeaderBecomesAStableDigest() {
    List<String> ids =
        Stream.of("é", "é", "x".repeat(65), "x".repeat(65) + "y")
            .map(key -> to(Provider.APNS, "{'body': 'Hi', 'collapseKey': '%s'}".formatted(key)))
            .map(delivery -> ApnsPayloads.render(delivery, APP, Samples.NOW).collapseId())
            .toList();

    assertThat(ids).allMatch(id -> id.matches("[0-9a-f-]{36}"));
    assertThat(Set.copyOf(ids)).hasSize(3);
  }

  @Test
  void quietHoursMakeItPassiveAndSilent() {
    Delivery loud = to(Provider.FCM, "{'body': 'Hi', 'sound': 'a.aiff'}");
    Delivery quiet =
        new Delivery(
            loud.message(),
            "alice",
            loud.device(),
            new Presentation(null, "muted", 2, true),
            Attempt.FIRST,
            false);

    JsonNode message = FcmPayloads.render(quiet, APP, Samples.NOW).shown().body().path("message");

    assertThat(message.at("/apns/payload/aps"))
        .isEqualTo(
            Samples.json("{'alert': {'body': 'Hi'}, 'interruption-level': 'passive', 'badge': 2}"));
    assertThat(message.at("/android/notification"))
        .isEqualTo(
            Samples.json(
                "{'channel_id': 'muted', 'notification_count': 2, 'notification_priority': 'PRIORITY_LOW'}"));
  }

  @Test
  void renderingLeavesTheRequestAsItWas() {
    Delivery delivery =
        to(
            Provider.FCM,
            """
            {'body': 'Hi', 'imageUrl': 'https://example.com/a', 'data': {'_st': {'n': 1}, 'o': {'a': 1}},
             'apns': {'data': {'o': {'b': 2}}}, 'fcm': {'android': {'data': {'n': 1}}}}
            """);
    byte[] before = Json.write(delivery);

    FcmPayloads.render(delivery, Samples.app("moved").settings(), Samples.NOW);
    ApnsPayloads.render(delivery, Samples.app("moved").settings(), Samples.NOW);

    assertThat(Json.write(delivery)).isEqualTo(before);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "{link: aps.url}        | cannot be under aps",
        "{link: data}           | cannot replace data",
        "{link: a..b}           | must be a path",
        "{link: google.url}     | FCM reserves",
        "{link: a.b, other: a}  | collides with the path of other"
      })
  void payloadKeysThatCannotWorkStopStartUp(String keys, String cause, @TempDir Path folder)
      throws IOException {
    String yaml =
        "belfry: {apps: {a: {fcm: {service-account-file: f}, payload-keys: %s}}}".formatted(keys);
    Settings settings =
        SettingsLoader.load(Files.writeString(folder.resolve("b.yaml"), yaml), Map.of());

    assertThatThrownBy(() -> Layout.check(settings.app("a").orElseThrow()))
        .hasMessageStartingWith("belfry.apps.a.payload-keys.link")
        .hasMessageContaining(cause);
  }

  private static Delivery to(Provider provider, String request) {
    return Samples.delivery(Samples.notification(Samples.json(request)), provider, "ab12");
  }
}
