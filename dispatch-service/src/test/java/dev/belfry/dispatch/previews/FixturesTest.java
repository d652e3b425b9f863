package dev.belfry.dispatch.previews;

import static dev.belfry.dispatch.previews.SamplePreviews.PREVIEWS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Provider;
import dev.belfry.contract.WireName;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.pipeline.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.yaml.snakeyaml.Yaml;

/**
 * Renders the cases in {@code resources/payloads}, and compares each with what is written there.
 */
class FixturesTest {
  private static final Set<String> INPUTS =
      Set.of("case", "app", "platform", "bundleId", "notification");

  @TestFactory
  List<DynamicTest> eachCaseIsRenderedAsWritten() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (String file : List.of("standard", "flat", "expo", "bluesky", "features", "providers")) {
      Object cases = new Yaml().load(Files.readString(Samples.FOLDER.resolve(file + ".yaml")));
      for (JsonNode fixture : Json.parse(Json.write(cases))) {
        fixture
            .propertyStream()
            .map(Map.Entry::getKey)
            .filter(key -> !INPUTS.contains(key))
            .forEach(
                provider ->
                    tests.add(
                        DynamicTest.dynamicTest(
                            file + ": " + fixture.path("case").asText() + ": " + provider,
                            () -> check(fixture, fixture.path("app").asText(file), provider))));
      }
    }
    return tests;
  }

  private static void check(JsonNode fixture, String app, String provider) {
    String platform = fixture.path("platform").textValue();
    SampleDevices device =
        new SampleDevices(
            List.of(WireName.parse(Provider.class, "provider", provider)),
            platform == null ? null : WireName.parse(Device.Platform.class, "platform", platform),
            null,
            fixture.path("bundleId").textValue());
    Preview preview =
        PREVIEWS
            .of(
                Samples.app(app),
                Samples.notification(fixture.path("notification").deepCopy()),
                device)
            .get(0);

    JsonNode actual = Json.parse(Json.write(preview));
    JsonNode expected = fixture.path(provider);
    assertThat(actual.at("/failure/reason")).isEqualTo(expected.path("failure"));
    assertThat((Object) actual.path("body")).isEqualTo(expected.path("body"));
    assertThat(actual.path("warnings").findValues("code"))
        .containsExactlyInAnyOrderElementsOf(expected.path("warnings"));
    if (expected.has("headers")) {
      assertThat((Object) actual.path("headers")).isEqualTo(expected.path("headers"));
    }
  }
}
