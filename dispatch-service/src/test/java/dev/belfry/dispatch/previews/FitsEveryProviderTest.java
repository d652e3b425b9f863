package dev.belfry.dispatch.previews;

import static dev.belfry.dispatch.previews.SamplePreviews.PREVIEWS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.payload.Warning;
import dev.belfry.pipeline.Device;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Any text, of any length, in any style, fits each provider's limit as valid UTF-8. */
class FitsEveryProviderTest {
  /** Whole characters, some of several code points, and some that JSON must escape. */
  private static final List<String> CHARACTERS =
      List.of(
          "a",
          " ",
          "\"",
          "\\",
          "\n",
          "\u0001",
          "é",
          "e\u0301",
          "語",
          "😀",
          "🇧🇷",
          "👩‍👩‍👧‍👦",
          "\ud83d");

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> run =
        Arbitraries.oneOf(
            Arbitraries.of(CHARACTERS)
                .list()
                .ofMinSize(1)
                .ofMaxSize(6)
                .map(list -> String.join("", list)),
            Arbitraries.strings().all().ofMinLength(1).ofMaxLength(6));
    return Combinators.combine(run, Arbitraries.of(1, 20, 300, 700, 2500)).as(String::repeat);
  }

  @Provide
  Arbitrary<ObjectNode> requests() {
    return Combinators.combine(
            texts().list().ofSize(6),
            Arbitraries.of("alert", "alert", "voip", "live-activity"),
            Arbitraries.integers().between(0, 31))
        .as(FitsEveryProviderTest::request);
  }

  @Provide
  Arbitrary<String> styles() {
    return Arbitraries.of("standard", "standard", "flat", "expo", "bluesky");
  }

  @Provide
  Arbitrary<Device.Platform> platforms() {
    return Arbitraries.of(Device.Platform.class).injectNull(0.4);
  }

  @Property(tries = 150, seed = "4")
  void anyTextFits(
      @ForAll("requests") ObjectNode request,
      @ForAll("styles") String style,
      @ForAll("platforms") Device.Platform platform)
      throws CharacterCodingException {
    SampleDevices devices = new SampleDevices(List.of(), platform, null, null);

    List<Preview> previews =
        PREVIEWS.of(Samples.app(style), Samples.notification(request), devices);

    assertThat(previews).isNotEmpty();
    for (Preview preview : previews) {
      if (preview.failure() != null) {
        assertThat(preview.failure().reason()).isEqualTo(Unsendable.UNSUPPORTED_KIND);
      } else {
        int limit = request.path("kind").asText().equals("voip") ? 5120 : 4096;
        checkSize(preview.provider(), preview.body(), limit);
      }
    }
  }

  @Property(tries = 60, seed = "4")
  void aLongBodyEndsAtAWholeCharacterAndLeavesTheTitle(
      @ForAll @From("longCharacters") String character, @ForAll("styles") String style) {
    ObjectNode request = Json.object().put("title", "Sam").put("body", character.repeat(5000));
    SampleDevices devices = new SampleDevices(List.of(), null, null, null);

    for (Preview preview :
        PREVIEWS.of(Samples.app(style), Samples.notification(request), devices)) {
      assertThat(preview.text().title()).isEqualTo("Sam");
      assertThat(preview.text().body()).endsWith("…");
      assertThat(preview.text().body().replace(character, "")).isEqualTo("…");
      assertThat(preview.size()).isBetween(preview.limit() - 64, preview.limit());
      assertThat(preview.warnings()).extracting(Preview.Note::code).contains(Warning.TEXT_CUT);
    }
  }

  @Provide
  Arbitrary<String> longCharacters() {
    return Arbitraries.of("a", "\"", "e\u0301", "語", "😀", "🇧🇷", "👩‍👩‍👧‍👦");
  }

  /** Each by its provider's own rule, not by what the renderer reports. */
  private static void checkSize(Provider provider, JsonNode body, int apnsLimit)
      throws CharacterCodingException {
    int whole = bytes(body.toString());
    switch (provider) {
      case APNS -> assertThat(whole).isLessThanOrEqualTo(apnsLimit);
      case EXPO -> assertThat(whole).isLessThanOrEqualTo(4096);
      case WEB_PUSH -> assertThat(whole).isLessThanOrEqualTo(3993);
      case SMS -> assertThat(body.path("Body").asText()).hasSizeBetween(1, 1600);
      case EMAIL, INBOX -> assertThat(body.path("subject").asText()).hasSizeLessThanOrEqualTo(200);
      case FCM -> {
        JsonNode message = body.path("message");
        int data = keysAndValues(message.path("data"));
        assertThat(
                data
                    + keysAndValues(message.path("notification"))
                    + keysAndValues(message.at("/android/notification")))
            .isLessThanOrEqualTo(4096);
        assertThat(data + bytes(message.at("/apns/payload").toString())).isLessThanOrEqualTo(4096);
      }
    }
  }

  private static int keysAndValues(JsonNode map) throws CharacterCodingException {
    int total = 0;
    for (Map.Entry<String, JsonNode> entry : map.properties()) {
      JsonNode value = entry.getValue();
      total += bytes(entry.getKey() + (value.isTextual() ? value.asText() : value.toString()));
    }
    return total;
  }

  /** The encoder throws at half of a surrogate pair. */
  private static int bytes(String text) throws CharacterCodingException {
    return UTF_8.newEncoder().encode(CharBuffer.wrap(text)).remaining();
  }

  /** Each bit of {@code parts} adds one more place where text can stand. */
  private static ObjectNode request(List<String> texts, String kind, int parts) {
    ObjectNode request =
        Samples.json(
                """
                {'category': 'chat-message', 'link': 'https://example.com/chat/1', 'data': {'a': [1]},
                 'route': {'channels': ['push', 'email', 'sms']}}
                """)
            .put("kind", kind)
            .put("body", "x" + texts.get(0));
    if (kind.equals("live-activity")) {
      request.set("liveActivity", Samples.json("{'event': 'update', 'contentState': {}}"));
    }
    if ((parts & 1) != 0) {
      request.put("title", texts.get(1));
    }
    if ((parts & 2) != 0) {
      request.put("subtitle", texts.get(2));
    }
    if ((parts & 4) != 0) {
      request.putObject("sender").put("name", texts.get(3));
    }
    if ((parts & 8) != 0) {
      request.putObject("group").put("name", texts.get(4));
    }
    if ((parts & 16) != 0) {
      request.putObject("localization").put("bodyKey", "K").putArray("bodyArgs").add(texts.get(5));
    }
    return request;
  }
}
