package dev.belfry.dispatch.previews;

import static dev.belfry.dispatch.previews.SamplePreviews.PREVIEWS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.pipeline.lanes.Cost;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** Names the places that a new field of {@link Notification} has yet to reach. */
class EveryFieldTest {
  /** For each field that does not take a plain word: a request that sets it, with what it needs. */
  private static final JsonNode EXAMPLES =
      Samples.json(
          """
          {'to': {'to': {'users': ['bob']}},
           'kind': {'kind': 'silent'},
           'variables': {'template': 't', 'variables': {'a': 'WORD'}},
           'localization': {'localization': {'bodyKey': 'k', 'bodyArgs': ['WORD']}},
           'sender': {'sender': {'name': 'WORD'}},
           'group': {'group': {'name': 'WORD'}},
           'imageUrl': {'imageUrl': 'https://example.com/WORD'},
           'videoUrl': {'videoUrl': 'https://example.com/WORD'},
           'data': {'data': {'a': 'WORD'}},
           'urgency': {'urgency': 'low'},
           'soundVolume': {'urgency': 'critical', 'soundVolume': 0.5},
           'badge': {'badge': 3},
           'ttl': {'ttl': 60},
           'sendAt': {'sendAt': '2030-01-15T12:00:00Z'},
           'sendAtLocal': {'sendAtLocal': '2030-01-15T09:00:00'},
           'route': {'route': {'channels': ['sms'], 'mode': 'all'}},
           'liveActivity': {'kind': 'live-activity',
                            'liveActivity': {'event': 'update', 'contentState': {'a': 'WORD'}}},
           'apns': {'apns': {'a': 'WORD'}},
           'fcm': {'fcm': {'data': {'a': 'WORD'}}},
           'expo': {'expo': {'channelId': 'WORD'}}}
          """);

  /** These say who gets what and when, and no renderer reads them. */
  private static final Set<String> NOT_RENDERED =
      Set.of("app", "to", "template", "variables", "sendAt", "sendAtLocal", "route");

  /** Longer than any name or URL may be. */
  private static final int LONG = 10_000;

  static Stream<String> fields() {
    return Stream.of(Notification.class.getRecordComponents()).map(RecordComponent::getName);
  }

  static Stream<String> renderedFields() {
    return fields().filter(field -> !NOT_RENDERED.contains(field));
  }

  @ParameterizedTest
  @MethodSource("fields")
  void itIsReadAndCopied(String field) {
    ObjectNode request = example(field, "word");
    Notification read = Samples.notification(request);

    assertThat((Object) Json.parse(Json.write(read)).path(field))
        .as("%s as NotificationReader reads it", field)
        .isEqualTo(request.path(field));
    assertThat(Json.write(read.toBuilder().build()))
        .as("%s in Notification.toBuilder", field)
        .isEqualTo(Json.write(read));
  }

  @ParameterizedTest
  @MethodSource("renderedFields")
  void itReachesAProvider(String field) {
    Notification with = Samples.notification(example(field, "word"));
    ObjectNode rest = (ObjectNode) Json.parse(Json.write(with));
    // A Live Activity cannot be without its part, so it is compared with another.
    Notification without =
        field.equals("liveActivity")
            ? Samples.notification(example(field, "other"))
            : Json.read(Json.write(rest.without(field)), Notification.class);

    assertThat(rendered(with))
        .withFailMessage("No renderer reads %s. If none should, add it to NOT_RENDERED", field)
        .isNotEqualTo(rendered(without));
  }

  @Test
  void thoseThatCanBeLongCountTowardsTheCost() {
    // The variables are spent at intake, and do not travel.
    assertThat(fields().filter(field -> !field.equals("variables")))
        .filteredOn(EveryFieldTest::isLongAndWeighsNothing)
        .as("fields that Cost.weight leaves out")
        .isEmpty();
  }

  @Test
  void allAreInTheSchemaAndTheManual() throws IOException {
    try (InputStream file = Notification.class.getResourceAsStream("/schemas/notification.yaml")) {
      Map<String, Map<String, ?>> schema = new Yaml().load(file);
      assertThat(schema.get("properties").keySet())
          .as("the fields in schemas/notification.yaml")
          .containsExactlyInAnyOrderElementsOf(fields().toList());
    }
    String manual = Files.readString(Path.of("../docs/sending.md"));
    assertThat(fields().filter(field -> !manual.contains("`" + field + "`")))
        .as("fields that docs/sending.md leaves out")
        .isEmpty();
  }

  private static boolean isLongAndWeighsNothing(String field) {
    Notification content;
    try {
      content = Samples.notification(example(field, "x".repeat(LONG)));
    } catch (InvalidInput bounded) {
      return false;
    }
    return Json.write(content).length > LONG
        && Cost.weight(Samples.delivery(content, Provider.APNS, "ab").message()) < LONG;
  }

  private static ObjectNode example(String field, String word) {
    JsonNode given = EXAMPLES.has(field) ? EXAMPLES.get(field) : Json.object().put(field, "WORD");
    return Json.object()
        .put("body", "Hi")
        .setAll(Samples.json(given.toString().replace("WORD", word)));
  }

  private static List<Preview> rendered(Notification content) {
    return PREVIEWS.of(
        Samples.app("standard"), content, new SampleDevices(List.of(), null, null, null));
  }
}
