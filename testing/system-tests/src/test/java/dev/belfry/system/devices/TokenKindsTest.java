package dev.belfry.system.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SystemTest
class TokenKindsTest {
  @Test
  void eachKindOfNotificationGoesToItsOwnTokenOfOneInstallation(Belfry belfry) {
    AppClient app = belfry.app("devices");
    String user = Names.unique("user");
    Function<String, Phone> iphone =
        fields -> app.register(user, Provider.APNS, "{'installationId': 'i', " + fields + "}");
    Phone alerts = iphone.apply("'kind': 'alert'");
    Phone calls = iphone.apply("'kind': 'voip'");
    Phone starter = iphone.apply("'kind': 'live-activity-start'");
    Phone pizza = iphone.apply("'kind': 'live-activity', 'activityId': 'pizza'");
    Phone taxi = iphone.apply("'kind': 'live-activity', 'activityId': 'taxi'");
    Phone android = app.register(user, Provider.FCM);
    BiConsumer<String, Integer> send =
        (fields, devices) ->
            app.awaitCount(
                app.send("{'to': {'users': ['%s']}, %s}".formatted(user, fields)),
                Status.ACCEPTED,
                devices);

    send.accept("'body': 'Hi'", 2);
    send.accept("'kind': 'voip', 'data': {'call': 7}", 2);
    send.accept(
        """
        'kind': 'live-activity', 'title': 'Pizza', 'body': 'In the oven', 'liveActivity':
          {'event': 'start', 'attributesType': 'Order', 'attributes': {}, 'contentState': {'step': 1}}
        """,
        1);
    send.accept(
        """
        'kind': 'live-activity',
        'liveActivity': {'event': 'update', 'activityId': 'pizza', 'contentState': {'step': 2}}
        """,
        1);

    assertThat(Stream.of(alerts, calls, starter, pizza, taxi).map(TokenKindsTest::pushTypes))
        .containsExactly("alert", "voip", "liveactivity", "liveactivity", "");
    assertThat(starter.awaitPush().json().at("/aps/event").asText()).isEqualTo("start");
    assertThat(android.pushes()).hasSize(2);
  }

  private static String pushTypes(Phone phone) {
    return phone.pushes().stream()
        .map(push -> push.header("apns-push-type"))
        .collect(Collectors.joining(" "));
  }
}
