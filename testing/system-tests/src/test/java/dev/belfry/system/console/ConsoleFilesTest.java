package dev.belfry.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Photos;
import dev.belfry.testbed.Reply;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the console needs of the gateway, without a browser. */
@SystemTest
class ConsoleFilesTest {
  private static final Pattern REFERENCE =
      Pattern.compile("(?:from '|(?:href|src)=\")([./][^'\"]+)");

  private final Belfry belfry;

  ConsoleFilesTest(Belfry belfry) {
    this.belfry = belfry;
  }

  @ParameterizedTest
  @ValueSource(strings = {"/console", "/console/"})
  void everyFileThatThePageNeedsIsServedUnderAStrictPolicy(String page) {
    Set<String> seen = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(page));
    while (!waiting.isEmpty()) {
      String path = waiting.pop();
      if (seen.add(path)) {
        Reply file = belfry.anonymous().get(path);
        file.expect(200);
        assertThat(file.header("Content-Security-Policy"))
            .startsWith("default-src 'none'")
            .doesNotContain("unsafe", "http", "*");
        REFERENCE
            .matcher(file.text())
            .results()
            .forEach(match -> waiting.add(URI.create(path).resolve(match.group(1)).toString()));
      }
    }
    assertThat(seen).contains("/console/styles/phone.css", "/console/phone/payloads.js");
  }

  @ParameterizedTest
  @ValueSource(strings = {"absent.js", "..%2Fapidocs%2Fstart.js", "common", "styles/frame.css.map"})
  void nothingElseIsServed(String file) {
    belfry.anonymous().get("/console/" + file).expect(404);
  }

  @Test
  void anAppSeesItsOwnPushesAtTheSimulatorAndNoOthers() {
    AppClient app = belfry.app("console");
    Phone phone = app.register(Names.unique("user"), Provider.APNS);
    app.send("{'to': {'users': ['%s']}, 'body': 'Hello'}".formatted(phone.user()));
    phone.awaitPush();
    String pushes = "/v1/simulator/pushes?token=" + phone.token();

    JsonNode page = app.get(pushes).expect(200);

    assertThat(page.at("/items/0/body/aps/alert/body").asText()).isEqualTo("Hello");
    assertThat(page.at("/items/0/headers").has("authorization")).isFalse();
    assertThat(app.get(pushes + "&cursor=" + page.path("next").asText()).expect(200).path("items"))
        .isEmpty();
    assertThat(belfry.app("console-other").get(pushes).expect(200).path("items")).isEmpty();
    app.asUser(phone.user()).get(pushes).expect(403);
    belfry.anonymous().get(pushes).expect(401);
    assertThat(app.get(pushes + "&cursor=x").expect(400).path("field").asText())
        .isEqualTo("cursor");
  }

  @Test
  void aPortraitOfTheSimulatorsServesAsAnAvatar() {
    AppClient app = belfry.app("console");
    String portrait =
        app.get("/v1/simulator").expect(200).path("portraitsUrl").asText() + "Sam.jpg";

    String link =
        app.post("/v1/avatars/prefetch", Map.of("url", portrait)).expect(202).path("link").asText();

    assertThat(Photos.decode(belfry.anonymous().get(link).bytes()).getWidth()).isEqualTo(256);
  }
}
