package dev.belfry.system.api;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.belfry.system.api.Call.Answer;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Waiting;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes the calls of {@code api/tour.yaml} for one app, passing ids from replies to later calls.
 */
final class Tour {
  static final List<JsonNode> STEPS = read();

  private final AppClient app;
  private final Map<String, String> kept = new HashMap<>();

  Tour(Belfry belfry, String appName) {
    app = belfry.app(appName);
    kept.put("apns", belfry.simulator().apns().newToken());
    kept.put("fcm", belfry.simulator().fcm().newToken());
    kept.put("tomorrow", Instant.now().plus(Duration.ofDays(1)).toString());
    // No route makes a dead letter.
    app.publish("{'to': {'users': ['ann']}, 'ttl': -1}");
  }

  static String route(JsonNode step) {
    return step.path("call").asText();
  }

  Call call(JsonNode step) {
    Map<String, String> parameters = new TreeMap<>();
    step.path("with").forEachEntry((name, value) -> parameters.put(name, fill(value.asText())));
    JsonNode body = step.path("body");
    return new Call(
        route(step),
        parameters,
        step.path("type").asText("application/json"),
        fill(body.isContainerNode() ? body.toString() : body.asText()));
  }

  /** Makes a step's call, again if need be, until the answer is the one that it expects. */
  Answer take(JsonNode step) {
    Call call = call(step);
    AtomicReference<Answer> last = new AtomicReference<>();
    if (step.has("until")) {
      String awaited = fill(step.path("until").asText());
      Waiting.patiently()
          .untilAsserted(
              () -> {
                last.set(call.send(app));
                assertThat(last.get().json().at(awaited).isMissingNode())
                    .as("%s gave %s", call, last)
                    .isFalse();
              });
    } else {
      last.set(call.send(app));
    }
    Answer answer = last.get();
    int status = step.path("status").asInt();
    assertThat(answer.status())
        .as("%s gave %s", call, answer)
        .isBetween(status == 0 ? 200 : status, status == 0 ? 299 : status);
    step.path("keep")
        .forEachEntry(
            (name, part) ->
                kept.put(
                    name,
                    answer
                        .json()
                        .requiredAt(part.asText())
                        .asText()
                        .replaceFirst(".*/avatars/", "")));
    return answer;
  }

  private String fill(String text) {
    return Pattern.compile("\\$\\{(\\w+)}")
        .matcher(text)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(requireNonNull(kept.get(name.group(1)), name.group())));
  }

  private static List<JsonNode> read() {
    try (InputStream file = Tour.class.getResourceAsStream("/api/tour.yaml")) {
      return new YAMLMapper().readTree(file).valueStream().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
