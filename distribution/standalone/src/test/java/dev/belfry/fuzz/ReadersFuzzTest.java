package dev.belfry.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.belfry.contract.Fields;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.preference.choices.PreferencesReader;
import dev.belfry.settings.BadSetting;
import dev.belfry.settings.SettingsLoader;
import dev.belfry.token.registration.RegistrationReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever the API stores it can read back, and settings are taken or refused by name. */
class ReadersFuzzTest {
  @Test
  void registrations() {
    Fuzz.run(
        1000,
        Mutator.ofJson(
            """
            {'provider': 'apns', 'token': 'ab12', 'kind': 'live-activity', 'activityId': 'a',
             'environment': 'sandbox', 'bundleId': 'com.example.app.Clip', 'installationId': 7,
             'timeZone': 'Europe/Berlin', 'locale': 'en_US.UTF-8'}""",
            "{'provider': 'email', 'token': 'a@example.com', 'attributes': {'n': 1, 's': 'x'}}"),
        InvalidInput.class,
        body ->
            Registrations.checkReadsBack(
                RegistrationReader.read(
                    Apps.STANDARD,
                    "ann",
                    Fields.of(Json.parse(body), "", RegistrationReader.FIELDS))));
  }

  @Test
  void preferences() {
    Fuzz.run(
        1000,
        Mutator.ofJson(
            """
            {'enabled': true, 'timeZone': 'UTC+01:00', 'pausedUntil': '2030-01-01 09:00:00+0100',
             'quietHours': [{'from': '10pm', 'to': '7:00:30', 'days': ['mon'], 'action': 'hold'}],
             'channels': {'sms': false}, 'categories': {'like': {'sound': false,
               'channels': {'push': true}, 'cap': {'limit': 5, 'perSeconds': 60}}}}""",
            "{'categories': {'a': {'enabled': false}}}"),
        InvalidInput.class,
        body -> {
          Preferences read = PreferencesReader.patch(Preferences.DEFAULTS, Json.parse(body));
          assertThat(Preferences.stored(new String(Json.write(read), UTF_8))).isEqualTo(read);
          assertThatNoException()
              .isThrownBy(
                  () -> assertThat(PreferencesReader.patch(read, Json.object())).isEqualTo(read));
        });
  }

  /** Tried at every split of its spaces, this would take an hour. */
  @Test
  void aTimeOfDayWithALongRunOfSpacesIsRefused() {
    ObjectNode document = Json.object();
    document.putArray("quietHours").addObject().put("from", "1" + " ".repeat(2_000_000) + "x");

    assertThatThrownBy(() -> PreferencesReader.read(document))
        .hasMessageStartingWith("quietHours[0].from must be a time of day");
  }

  @Test
  void settingsFiles(@TempDir Path folder) throws IOException {
    String yaml = Files.readString(Apps.FILE);
    Function<Random, byte[]> asYaml = Mutator.ofText(yaml);
    Function<Random, byte[]> byValue = Mutator.ofJson(new YAMLMapper().readTree(yaml).toString());
    Fuzz.run(
        400,
        random -> (random.nextBoolean() ? asYaml : byValue).apply(random),
        BadSetting.class,
        file -> SettingsLoader.load(Files.write(folder.resolve("belfry.yaml"), file), Map.of()));
  }

  @Test
  void aVariableOfVeryManyWordsIsRefusedCheaply() {
    Map<String, String> environment = Map.of("BELFRY_APPS" + "_A".repeat(30_000), "1");

    assertThatThrownBy(() -> SettingsLoader.load(null, environment))
        .hasMessageEndingWith("is not a known setting");
  }

  @Test
  void settingsInTheEnvironment() {
    Fuzz.run(
        400,
        Mutator.ofText(
            "BELFRY_HTTP_PORT=8080",
            "BELFRY_PUBLIC_URL=https://push.example.com/a",
            "BELFRY_APPS_NEW_APP_BUNDLE_IDS=com.example.a, com.example.b",
            "BELFRY_APPS_STANDARD_CATEGORIES_LIKE_DIGEST_WINDOW=1h",
            "BELFRY_APPS_STANDARD_CATEGORIES_LIKE_DIGEST_BODY={count} likes"),
        BadSetting.class,
        variable -> {
          String[] parts = new String(variable, UTF_8).split("=", 2);
          SettingsLoader.load(Apps.FILE, Map.of(parts[0], parts[parts.length - 1]));
        });
  }
}
