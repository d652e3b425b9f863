package dev.belfry.dispatch.fcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.json.gson.GsonFactory;
import dev.belfry.contract.Json;
import dev.belfry.dispatch.payload.Samples;
import dev.belfry.dispatch.payload.Unsendable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** What firebase-admin writes for a rendered message, and what it cannot write. */
class SdkMessagesTest {
  @ParameterizedTest
  @ValueSource(strings = {"standard", "flat", "expo", "bluesky", "features"})
  void everyFixtureComesOutAsItWentIn(String file) throws IOException {
    Object cases = new Yaml().load(Files.readString(Samples.FOLDER.resolve(file + ".yaml")));
    List<JsonNode> messages =
        Json.parse(Json.write(cases))
            .valueStream()
            .map(fixture -> fixture.at("/fcm/body/message"))
            .filter(JsonNode::isObject)
            .toList();

    assertThat(messages).isNotEmpty().allSatisfy(each -> assertThat(written(each)).isEqualTo(each));
  }

  @Test
  void everyFieldThatTheSdkHasComesOutAsItWentIn() throws IOException {
    JsonNode message =
        message(
            """
            'data': {'a': 'b'}, 'notification': {'title': 'T', 'body': 'B', 'image': 'i'},
            'fcm_options': {'analytics_label': 'all'},
            'android': {
              'collapse_key': 'c', 'priority': 'high', 'ttl': '5s', 'restricted_package_name': 'p',
              'direct_boot_ok': true, 'bandwidth_constrained_ok': false,
              'restricted_satellite_ok': true, 'data': {'c': 'd'},
              'fcm_options': {'analytics_label': 'android'},
              'notification': {
                'title': 'AT', 'body': 'AB', 'icon': 'icon', 'color': '#010203', 'sound': 's',
                'tag': 'tag', 'click_action': 'OPEN', 'channel_id': 'ch', 'image': 'ai',
                'ticker': 'tick', 'title_loc_key': 'tk', 'title_loc_args': ['1'],
                'body_loc_key': 'bk', 'body_loc_args': ['2'], 'sticky': true, 'local_only': false,
                'default_sound': true, 'default_vibrate_timings': false,
                'default_light_settings': true, 'event_time': '2026-01-02T03:04:05.678000000Z',
                'vibrate_timings': ['1s', '0.500000000s'], 'notification_count': 3,
                'notification_priority': 'PRIORITY_MIN', 'visibility': 'secret', 'proxy': 'DENY',
                'light_settings': {'light_on_duration': '1s', 'light_off_duration': '2s',
                  'color': {'red': 0.5, 'green': 0.25, 'blue': 0.75, 'alpha': 0.125}}}},
            'apns': {'headers': {'h': 'v'}, 'live_activity_token': 'l',
              'payload': {'aps': {'alert': {'body': 'B'}, 'x': null}, 'own': [null, 1.5, {}]},
              'fcm_options': {'analytics_label': 'apns', 'image': 'pi'}},
            'webpush': {'headers': {'TTL': '1'}, 'data': {'e': 'f'}, 'fcm_options': {'link': 'l'},
              'notification': {'actions': [{'action': 'a'}], 'renotify': true}}
            """);

    assertThat(written(message)).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'android': {'collapseKey': 'c'} | 'android': {'collapse_key': 'c'}
          'android': {'priority': 'HIGH'} | 'android': {'priority': 'high'}
          'android': {'ttl': '1.5s'}      | 'android': {'ttl': '1.500000000s'}
          'android': {'data': {}}         | 'android': {}
          'apns': {}                      | 'apns': {'payload': {'aps': {}}}
          """)
  void someThingsAreSpelledTheSdksWay(String given, String expected) throws IOException {
    assertThat(written(message(given))).isEqualTo(message(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'novel': 'hush'                                       | has no field message.novel
          'webpush': {'fcm_options': {'analytics_label': 'hush'}} | has no field message.webpush.fcm_options.analytics_label
          'android': 'hush'                                     | the value of message.android
          'android': {'priority': 'hush'}                       | the value of message.android.priority
          'android': {'ttl': '0.0001s'}                         | the value of message.android.ttl
          'android': {'notification': {'color': 'hush'}}        | the value of message.android.notification
          'android': {'notification': {'event_time': 'hush'}}   | the value of message.android.notification.event_time
          'apns': {'payload': {'aps': 'hush'}}                  | the value of message.apns.payload.aps
          """)
  void whatTheSdkCannotSayIsRefusedByNameAndNotDropped(String fields, String why) {
    assertThatThrownBy(() -> written(message(fields)))
        .isInstanceOf(Unsendable.class)
        .hasMessageEndingWith(why)
        .hasMessageNotContaining("hush");
  }

  private static JsonNode message(String fields) {
    return Samples.json("{'token': 't', " + fields + "}");
  }

  private static JsonNode written(JsonNode message) throws IOException {
    String body = Json.object().set("message", message).toString();
    return Json.parse(GsonFactory.getDefaultInstance().toByteArray(SdkMessages.of(body)));
  }
}
