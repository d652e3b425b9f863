package dev.belfry.preference.choices;

import static dev.belfry.preference.TestApp.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.preference.quiethours.Day;
import dev.belfry.preference.quiethours.Window;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreferencesReaderTest {
  private static final String WHOLE =
      """
      {'enabled': true, 'timeZone': 'Europe/Berlin', 'pausedUntil': '2030-01-01T00:00:00Z',
       'quietHours': [{'from': '22:00:30', 'to': '24:00', 'days': ['mon', 'tue'], 'action': 'hold'}],
       'allowTimeSensitive': false, 'channels': {'email': false},
       'categories': {'like': {'enabled': false, 'cap': {'limit': 3, 'perSeconds': 60}},
                      'orders': {'sound': false, 'channels': {'sms': false}}}}""";

  @Test
  void whatIsReadIsStoredAndShownUnchanged() {
    Preferences read = PreferencesReader.read(json(WHOLE));
    assertThat(Json.parse(Json.write(read))).isEqualTo(json(WHOLE));
    assertThat(Preferences.stored(new String(Json.write(read), UTF_8))).isEqualTo(read);
    assertThat(PreferencesReader.patch(read, json("{}"))).isEqualTo(read);
  }

  @Test
  void aPatchMergesObjectsReplacesArraysAndResetsWithNull() {
    Preferences patched =
        PreferencesReader.patch(
            PreferencesReader.read(json(WHOLE)),
            json(
                """
                {'timeZone': null, 'quietHours': [], 'channels': {'sms': false},
                 'categories': {'like': {'cap': {'limit': 5}}, 'orders': {'sound': null, 'channels': {'sms': null}}}}"""));
    assertThat(patched.timeZone()).isNull();
    assertThat(patched.quietHours()).isEmpty();
    assertThat(patched.channels()).isEqualTo(new Switches(null, null, false, false));
    assertThat(patched.categories())
        .isEqualTo(Map.of("like", new CategoryChoice(false, null, null, new Cap(5, 60))));
  }

  @ParameterizedTest
  @CsvSource({
    "7:00, 07:00",
    "22:00:00, 22:00",
    "22:00:00.000, 22:00",
    "' 6:30 ', 06:30",
    "10pm, 22:00",
    "'10:30\u202fPM', 22:30",
    "12 a.m., 00:00",
    "12:15 PM, 12:15",
    "24:00, 24:00"
  })
  void ordinarySpellingsOfATimeAreTaken(String written, String meant) {
    assertThat(window("{'from': '01:00', 'to': '%s'}".formatted(written)).to().written())
        .isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2030-01-31T09:00:00Z", "2030-01-31 10:00+01:00", "2030-01-31T03:30:00.000-0530"})
  void ordinarySpellingsOfAnInstantAreTaken(String written) {
    assertThat(
            PreferencesReader.read(json("{'pausedUntil': '%s'}".formatted(written))).pausedUntil())
        .isEqualTo("2030-01-31T09:00:00Z");
  }

  @Test
  void ordinarySpellingsOfDaysActionsAndZonesAreTaken() {
    Window window =
        window(
            "{'from': '1:00', 'to': '2:00', 'days': ['Sunday', 'THURS', 'mon', 'Monday', 'Tu'], 'action': 'Drop'}");
    assertThat(window.days()).containsExactly(Day.MON, Day.TUE, Day.THU, Day.SUN);
    assertThat(window.action()).isEqualTo(Window.Action.DROP);
    assertThat(PreferencesReader.read(json("{'timeZone': 'europe/berlin'}")).timeZone())
        .hasToString("Europe/Berlin");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'timeZone': 'Mars/Olympus'}                                       | timeZone
      {'quietHours': [{'from': '25:00', 'to': '07:00'}]}                 | quietHours[0].from
      {'quietHours': [{'from': '24:00', 'to': '07:00'}]}                 | quietHours[0].from
      {'quietHours': [{'from': '22:00', 'to': '24:01'}]}                 | quietHours[0].to
      {'quietHours': [{'from': '22:60', 'to': '07:00'}]}                 | quietHours[0].from
      {'quietHours': [{'from': '13pm', 'to': '07:00'}]}                  | quietHours[0].from
      {'quietHours': [{'from': '7', 'to': '09:00'}]}                     | quietHours[0].from
      {'quietHours': [{'from': 2200, 'to': '07:00'}]}                    | quietHours[0].from
      {'quietHours': [{'from': '7:00', 'to': '07:00:00'}]}               | quietHours[0].to
      {'quietHours': [{'from': '22:00'}]}                                | quietHours[0].to
      {'quietHours': [{}]}                                               | quietHours[0].from
      {'quietHours': [null]}                                             | quietHours[0]
      {'quietHours': [{'from': '1:00', 'to': '2:00', 'days': []}]}       | quietHours[0].days
      {'quietHours': [{'from': '1:00', 'to': '2:00', 'days': ['s']}]}    | quietHours[0].days[0]
      {'quietHours': [{'from': '1:00', 'to': '2:00', 'days': [1]}]}      | quietHours[0].days[0]
      {'quietHours': [{'from': '1:00', 'to': '2:00', 'action': 'mute'}]} | quietHours[0].action
      {'quietHours': {'from': '1:00', 'to': '2:00'}}                     | quietHours
      {'enabled': 'no'}                                                  | enabled
      {'enabeld': null}                                                  | enabeld
      {'pausedUntil': 'tomorrow'}                                        | pausedUntil
      {'channels': {'fax': false}}                                       | channels.fax
      {'categories': {'like': false}}                                    | categories.like
      {'categories': {'like': {'cap': {'limit': 0, 'perSeconds': 1}}}}   | categories.like.cap.limit
      """)
  void badInputIsRefusedByField(String patch, String field) {
    assertThatThrownBy(() -> PreferencesReader.patch(Preferences.DEFAULTS, json(patch)))
        .isInstanceOfSatisfying(
            InvalidInput.class, refusal -> assertThat(refusal.field()).isEqualTo(field));
  }

  private static Window window(String window) {
    return PreferencesReader.read(json("{'quietHours': [%s]}".formatted(window)))
        .quietHours()
        .get(0);
  }
}
